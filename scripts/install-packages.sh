#!/usr/bin/env bash
# Installs these Debian packages, unless all are there.
# Usage: scripts/install-packages.sh PACKAGE...
set -euo pipefail
dpkg -s "$@" >/dev/null 2>&1 && exit
as_root=()
((EUID == 0)) || as_root=(sudo)
"${as_root[@]}" apt-get update -qq
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
