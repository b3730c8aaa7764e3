# To be sourced.

# Waits up to a minute for a command to succeed.
eventually() {
    for _ in $(seq 300); do
        "$@" && return
        sleep 0.2
    done
    echo "never happened: $*" >&2
    return 1
}
