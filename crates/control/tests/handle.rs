use distortion_control::{Control, Progress, Stop, advance, begin, carried, check, current, poll, promptly};
use std::time::Duration;

fn interrupted() -> Control {
    let control = Control::new(None);
    control.interrupt();
    control
}

fn endless() {
    loop {
        poll();
        std::thread::sleep(Duration::from_millis(5));
    }
}

#[test]
fn a_stop_reaches_the_work_inside_run_and_no_other() {
    assert_eq!(interrupted().run(check), Err(Stop::Interrupted));
    assert_eq!(Control::new(Some(Duration::ZERO)).run(check), Err(Stop::TimeLimit));
    assert_eq!((Control::new(None).run(check), check()), (Ok(()), Ok(())));
}

#[test]
fn a_loop_that_only_polls_ends_on_any_thread() {
    let control = Control::new(Some(Duration::from_millis(1)));
    let elsewhere = || {
        let work = carried(|()| endless());
        let ended = std::thread::scope(|scope| scope.spawn(|| work(())).join());
        std::panic::resume_unwind(ended.unwrap_err())
    };
    assert_eq!(control.run(|| promptly::<()>(elsewhere)), Err(Stop::TimeLimit));
    assert_eq!(interrupted().run(|| promptly(|| interrupted().run(endless))), Err(Stop::Interrupted));
    assert_eq!(check(), Ok(()));
}

#[test]
#[should_panic(expected = "a real fault")]
fn a_panic_is_not_taken_for_a_stop() {
    let _ = interrupted().run(|| promptly(|| panic!("a real fault")));
}

#[test]
fn variants_heed_only_their_stops() {
    let late = Control::new(Some(Duration::ZERO));
    assert_eq!([late.past_time_limit().stop(), interrupted().unstopped().stop()], [None, None]);
    assert_eq!(interrupted().past_time_limit().stop(), Some(Stop::Interrupted));
    assert_eq!(late.part(None).stop(), Some(Stop::TimeLimit));
    let whole = Control::new(None);
    whole.part(None).interrupt();
    assert_eq!(whole.stop(), None);
}

#[test]
fn progress_is_that_of_the_work_that_is_not_quiet() {
    let control = Control::new(None);
    control.run(|| {
        advance(7);
        begin("searching", "profiles");
        advance(3);
        current().quiet().run(|| (begin("something else", ""), advance(100)));
    });
    assert_eq!(control.progress().to_string(), "searching: 3 profiles");
}

#[test]
fn a_share_is_never_whole() {
    let share = |done| {
        let mut progress = Progress::default();
        progress.set_share(done, 100.0);
        progress.share
    };
    assert_eq!([50.0, 100.0, 101.0].map(share), [Some(0.5), Some(0.99), None]);
}
