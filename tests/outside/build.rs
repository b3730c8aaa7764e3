fn main() -> Result<(), fascia_build::Error> {
    fascia_build::compile("ui/main.ron")
}
