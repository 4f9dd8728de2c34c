//! A script written against the first release. It may never need a change.

use crate::shell::Shell;

#[test]
#[ignore = "slow, so only `.ci/run` runs it"]
fn a_script_for_the_first_release_still_works() {
    let shell = Shell::new();
    if shell.has("python3") {
        assert_eq!(shell.ok("sh \"$ROOT/tests/data/released-1.sh\"").out, "all as released\n");
    }
}
