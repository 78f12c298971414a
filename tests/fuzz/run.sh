#!/bin/sh
# run.sh FUZZER CORPUS TARGET [OPTION...]: fuzzes one target, with libFuzzer's options. Prints one line, or on a
# fault the report and the input as the bytes of a C array.
set -u
fuzzer=$1 corpus=$2/$3 target=$3
shift 3
mkdir -p "$corpus"
if FUZZ_TARGET=$target FUZZ_SEEDS=$corpus "$fuzzer" -timeout=25 -malloc_limit_mb=256 \
    -artifact_prefix="$corpus-" "$@" "$corpus" >"$corpus.log" 2>&1; then
    echo "fuzz $target: $(tail -n 1 "$corpus.log")"
    exit 0
fi
grep -v '^#[0-9]' "$corpus.log" | tail -n 60
input=$(sed -n 's/.*Test unit written to //p' "$corpus.log")
if [ -n "$input" ]; then
    echo "fuzz $target: FAILED; repeat with FUZZ_TARGET=$target $fuzzer $input"
    od -An -v -tu1 "$input" | sed 's/ *\([0-9][0-9]*\)/\1, /g' | head -n 64
fi
exit 1
