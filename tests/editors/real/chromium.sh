#!/usr/bin/env bash
# Makes FOLDER/chromium start a Chromium: $CHROMIUM, the one on the PATH, or else Debian's packages
# unpacked into FOLDER. That needs no root, and installs nothing.
set -euo pipefail
mkdir -p "$1"
cd "$1"

if browser=$(command -v "${CHROMIUM:-chromium}"); then
    printf '#!/usr/bin/env bash\nexec %q "$@"\n' "$browser" >chromium
elif [[ -z ${CHROMIUM:-} ]] && command -v apt-get >/dev/null; then
    mkdir -p lists/partial cache/archives/partial
    apt=(apt-get -qq -o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD/cache" -o Debug::NoLocking=1
        -o "APT::Sandbox::User=$(id -un)")
    "${apt[@]}" update
    "${apt[@]}" install --download-only --reinstall --no-install-recommends \
        chromium chromium-common fonts-dejavu-core
    for package in cache/archives/*.deb; do dpkg-deb --extract "$package" root; done
    rm -r lists cache
    cat >fonts.conf <<END
<fontconfig>
  <dir prefix="relative">root/usr/share/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
  <alias><family>monospace</family><prefer><family>DejaVu Sans Mono</family></prefer></alias>
  <alias><family>sans-serif</family><prefer><family>DejaVu Sans</family></prefer></alias>
</fontconfig>
END
    cat >chromium <<'END'
#!/usr/bin/env bash
here=$(dirname "$0")
libraries=$(printf '%s:' "$here"/root/{,usr/}lib/*-linux-gnu{,/pulseaudio})
FONTCONFIG_FILE=$here/fonts.conf LD_LIBRARY_PATH=${libraries%:} exec "$here/root/usr/lib/chromium/chromium" "$@"
END
else
    echo 'Install Chromium or Chrome, and give its command in CHROMIUM.' >&2
    exit 1
fi
chmod +x chromium
