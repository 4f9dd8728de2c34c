//! What the library's examples leave out.

use distortion::{Control, FileKind, Format};

const ENDLESS: &str = r#"{ "info": ["ord", "app"], "alpha": 3, "facilities": 3, "agents": 30 }"#;

#[test]
fn another_thread_watches_a_search_and_cancels_it() {
    let control = Control::new();
    let found = std::thread::scope(|scope| {
        let searching = scope.spawn(|| control.run(|| distortion::search(ENDLESS)));
        while !searching.is_finished() && !control.progress().to_string().contains("record 2") {
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        // Work under no handle is not touched by this one.
        control.cancel();
        assert!(distortion::search(&ENDLESS.replace("30", "4")).unwrap()[0].is_exhaustive());
        searching.join().unwrap().unwrap().remove(0)
    });
    assert!(found.was_stopped() && !found.is_exhaustive() && found.ratio() == "2");
    assert!(distortion::verify(found.certificate().unwrap()).is_ok());
    assert!(distortion::report(&[found.to_json()], Format::Csv).unwrap().contains("sampled"));
}

#[test]
fn a_cancelled_handle_lets_nothing_be_claimed() {
    let control = Control::new();
    control.cancel();
    control.run(|| {
        assert!(
            !distortion::attack(distortion::starter(FileKind::Profile))
                .is_ok_and(|found| found.is_exhaustive())
        );
        assert!(distortion::curve(ENDLESS, "1", "inf").unwrap_err().was_stopped());
        assert!(distortion::verify("{}").unwrap_err().was_stopped());
        let reproduction = distortion::reproduce().unwrap();
        assert!(reproduction.was_stopped() && !reproduction.holds());
    })
}

#[test]
fn a_proof_comes_with_its_rule_and_a_certificate_of_its_theorem() {
    let attempt = distortion::prove(ENDLESS, "2").unwrap();
    assert_eq!(attempt.theorem(), distortion::verify(attempt.certificate().unwrap()).ok().as_deref());
    assert!(attempt.rule().unwrap().contains("distortion-rule-1"));
}
