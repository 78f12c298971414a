#!/bin/sh
# manual.sh SIOLAB VERSION: prints the man page. Each line "@help WORDS" in manual.1.in becomes what
# `siolab WORDS` prints, so the page cannot fall behind the program.
set -eu
siolab=$1
here=$(dirname "$0")

convert() {
    help=$("$siolab" "$@")
    printf '%s\n' "$help" | awk -f "$here/manual.awk"
}

while IFS= read -r line; do
    case $line in
    .TH*) printf '%s "siolab %s"\n' "$line" "$2" ;;
    "@help "*)
        # shellcheck disable=SC2086 # they are several words
        convert ${line#@help }
        ;;
    "@disk-commands")
        for command in $("$siolab" disk --help | awk '/^  [a-z]/ { print $1 }'); do
            printf '.SS siolab disk %s\n' "$command"
            convert disk "$command" --help
        done
        ;;
    *) printf '%s\n' "$line" ;;
    esac
done < "$here/manual.1.in"
