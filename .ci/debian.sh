# Installing what the checks need on Debian. To be sourced.

as_root() {
    local command=(env DEBIAN_FRONTEND=noninteractive "$@")
    ((EUID == 0)) || command=(sudo "${command[@]}")
    "${command[@]}" >&2
}

update_lists() {
    as_root apt-get update -q
}

# Installs those of the packages that are missing, and removes none.
need() {
    local package missing=()
    for package; do
        [[ $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
            missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    update_lists
    as_root apt-get install -qy --no-remove --no-install-recommends "${missing[@]}"
}

# The dependency of a package whose name matches a pattern.
dependency() {
    apt-cache depends "$1" | sed -n "s/^ *Depends: \($2\)\$/\1/p" | sed -n 1p
}
