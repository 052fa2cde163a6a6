#!/usr/bin/env bash
# Runs a Windows build under wine: the commands, then the window as a double click starts it.
# Usage: scripts/wine-test.sh EXE [SCREENSHOT]
set -euo pipefail
exe=$(realpath "${1:?give the path of hyperlens.exe}")
screenshot=${2:+$(realpath "$2")}
source "$(dirname "$0")/drive-window.sh"
export WINEPREFIX=$scratch/wine WINEDEBUG=-all,err+module WINEDLLOVERRIDES="mscoree,mshtml=" LANG=C.UTF-8
stop_helpers() {
    wineserver -k
    wineserver -w
}
wineboot --init 2>"$scratch/wine.log"
cd "$scratch"
cp "$exe" hyperlens.exe
# Wine 8 lacks the library that Rust takes its random numbers from, which every Windows since 10 has.
x86_64-w64-mingw32-gcc -shared -x c -o bcryptprimitives.dll - -ladvapi32 <<'C'
unsigned char SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) { return SystemFunction036(bytes, count); }
C

run() {
    wine hyperlens.exe --quiet "$@"
}

run generate --nodes 400 -o "Zürich & 東京.csv"
run predict "Zürich & 東京.csv" --top 20 >direct.tsv
[[ $(wc -l <direct.tsv) == 21 ]] || fail "predict does not give 20 rows"
run predict - --top 20 --threads 1 <"Zürich & 東京.csv" | cmp - direct.tsv || fail "a pipe and one thread change the result"
for _ in 1 2; do
    run predict "Zürich & 東京.csv" --top 20 -o work.hyperlens
done
run predict work.hyperlens --top 20 | cmp - direct.tsv || fail "a project changes the result"
run render work.hyperlens --width 400 -o map.png
[[ $(head -c 4 map.png | tail -c 3) == PNG ]] || fail "render gives no PNG"
! run embed "Zürich & 東京.csv" -o "ZÜRICH & 東京.CSV" 2>refusal.log || fail "an input was written over"
echo "Under wine, the commands read, wrote and replaced files, and spared their input."

processes() {
    wine wmic process get name,processid,parentprocessid | tr -d '\0\r'
}

# The copy that has no console is the one whose parent has ended.
is_orphan() {
    processes | awk '{ parent[$1] = $2; is_alive[$3] = 1; copies += $1 == "hyperlens.exe" }
        END { exit copies != 1 || is_alive[parent["hyperlens.exe"]] }'
}

wine explorer /desktop=desk,1400x900 hyperlens.exe work.hyperlens 2>window.log &
wait_for "the program to start again without its console" is_orphan
# Under wine 8 the loop of messages never sleeps, so there is no idle moment to wait for.
sleep 10
is_orphan || fail "the window has not stayed open"
[[ -z $screenshot ]] || import -window root "$screenshot"
echo "Started by Explorer, it left its console behind and stayed open."
