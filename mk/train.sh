#!/bin/sh
# train.sh SIOLAB: the runs that mk/tuning.mk counts. They need nothing but what is built in.
set -eu
"$1" --headless -e 'wait 20s'
"$1" --headless --drive 1050 --pal --render -e 'wait 8s'
"$1" --headless --drive xf551 -e 'wait 3s'
"$1" --headless --drive happy -e 'wait 3s'
"$1" --headless --render "$(dirname "$0")/train.bas" -e 'wait 20s'
