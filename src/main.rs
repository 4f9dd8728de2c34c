fn main() -> std::process::ExitCode {
    distortion::run_command_line()
}
