fn main() -> std::process::ExitCode {
    fieldwright::cli::main()
}
