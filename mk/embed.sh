#!/bin/sh
# embed.sh NAME FILE: prints C that defines `const struct blob NAME` with the bytes of FILE.
set -eu
echo '#include "roms/blob.h"'
echo 'static const uint8_t bytes[] = {'
od -An -v -tu1 "$2" | sed 's/[0-9][0-9]*/&,/g'
echo '0};'
echo "const struct blob $1 = {bytes, sizeof bytes - 1};"
