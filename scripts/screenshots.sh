#!/usr/bin/env bash
# Retakes screenshots/ from the real window. It needs ImageMagick, and what window-test.sh needs.
# Usage: scripts/screenshots.sh BINARY [INTERNET [FOOTBALL [VIRUSES HOSTS [HETIONET [PROTEINS]]]]]
# INTERNET is SNAP's as20000102.txt, from Route Views. FOOTBALL is Jürisoo's results.csv of international matches.
# VIRUSES is a table `virus,host` of the associations of Olival et al., and HOSTS their table `host,order` of the linked
# hosts. HETIONET is a table `source,target,type` of the links around drugs and diseases of Himmelstein et al.
# PROTEINS is the interaction map HI-II-14 of Rolland et al.
# Without a file, its pictures stay as they are. So does that of the report without Chromium.
set -euo pipefail
binary=$(realpath "${1:?give the path of a release build of hyperlens}")
internet=${2:+$(realpath "$2")}
football=${3:+$(realpath "$3")}
viruses=${4:+$(realpath "$4")}
hosts=${4:+$(realpath "${5:?give the table of hosts too}")}
hetionet=${6:+$(realpath "$6")}
proteins=${7:+$(realpath "$7")}
source "$(dirname "$0")/drive-window.sh"
mkdir -p "$(dirname "$0")/../screenshots"
cd "$(dirname "$0")/../screenshots"

# The window is 1280 by 720 points, with 1.5 pixels to each. Places below are in points.
scale=1.5
press() {
    click $(($1 * 3 / 2)) $(($2 * 3 / 2))
    xdotool mousemove 1919 1199
}

turn_light() {
    press 105 17
    press 120 254
}

snap() {
    import -window "$window" -strip -define png:compression-level=9 "$1"
}

snap_at_rest() {
    settle
    snap "$1"
}

open_window "$binary" 1920 1080
snap_at_rest map.png
xdotool mousemove 534 1008 sleep 0.5 mousedown 1
for x in $(seq 356 8 668); do
    xdotool mousemove $((x * 3 / 2)) 1008 sleep 0.7
    import -window "$window" -crop 904x930+398+54 +repage -resize 520x "$scratch/frame-$x.png"
done
convert -delay 22 "$scratch"/frame-*.png \( +clone -set delay 250 \) +dither -colors 128 -layers optimize embedding.gif
xdotool mouseup 1

turn_light
press 610 383
snap_at_rest map-light.png
xdotool key ctrl+3
settle
press 46 551
snap_at_rest lab.png
press 98 52
xdotool key ctrl+r
snap_at_rest noise.png
close_window

open_window "$binary" 1920 1080 sample:us-flights
settle
xdotool key ctrl+n
settle
for text in Kenai AK 60.6 -151.2; do
    xdotool type -- "$text"
    settle
    xdotool key Tab
    settle
done
press 824 477
snap_at_rest new-node.png
close_window

open_window "$binary" 1920 1080 sample:bird-strikes
settle
turn_light
snap_at_rest two-mode.png
close_window

"$binary" shortlist sample:us-flights --quiet --star BHM,MSP --star BTV,SEA --note "Ask the airline" -o "$scratch/flights.hyperlens"
if command -v chromium >/dev/null; then
    "$binary" report "$scratch/flights.hyperlens" --quiet -o "$scratch/report.html"
    # Chromium refuses to run as root with its sandbox.
    ((EUID == 0)) && as_root=--no-sandbox
    chromium --headless --disable-gpu --disable-background-networking --disable-component-update --hide-scrollbars ${as_root:-} \
        --user-data-dir="$scratch/chromium" --window-size=1000,1880 --screenshot="$PWD/report.png" "$scratch/report.html" 2>/dev/null
fi

if [[ -n $internet ]]; then
    open_window "$binary" 1920 1080 "$internet"
    wait_for "the file to open" find_window " - hyperlens"
    sleep 5
    snap internet-midway.png
    snap_at_rest internet.png
    xdotool key ctrl+2
    snap_at_rest evaluate.png
    close_window
fi

if [[ -n $football ]]; then
    open_window "$binary" 1920 1080 "$football"
    settle
    press 50 102
    settle
    press 310 211
    press 290 297
    settle
    press 963 567
    snap_at_rest forecast.png
    press 70 121
    snap_at_rest preview.png
    close_window
fi

if [[ -n $viruses ]]; then
    open_window "$binary" 1920 1080 "$viruses"
    settle
    turn_light
    press 26 17
    press 80 175
    answer_path "$hosts"
    settle
    press 1000 497
    settle
    press 35 122
    snap_at_rest why.png
    press 224 56
    settle
    # The rodents' region is at the foot of the rim.
    press 535 575
    settle
    press 180 340
    snap_at_rest part.png
    close_window

    open_window "$binary" 1920 1080 "$viruses"
    settle
    turn_light
    settle
    # The rows move down once the card above them has a record.
    for place in "310 45" "327 120"; do
        press 1000 "${place% *}"
        settle
        press "${place#* }" 152
        settle
    done
    snap_at_rest tested.png
fi

if [[ -n $hetionet ]]; then
    close_window
    open_window "$binary" 1920 1080 "$hetionet"
    settle
    press 70 102
    settle
    press 920 84
    press 890 282
    settle
    press 330 56
    xdotool type --delay 30 asthma
    settle
    xdotool key Return
    settle
    press 900 273
    snap_at_rest kinds.png
fi

if [[ -n $proteins ]]; then
    close_window
    open_window "$binary" 1920 1080 "$proteins"
    wait_for "the file to open" find_window " - hyperlens"
    snap_at_rest roles.png
fi
