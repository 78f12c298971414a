#!/bin/sh
# deb.sh FOLDER VERSION MAINTAINER: packs FOLDER/root, which `make install` has filled, beside FOLDER.
set -eu
umask 022
architecture=$(dpkg --print-architecture)
package=$(dirname "$1")/siolab_$2_$architecture.deb

(
    cd "$1"
    strip --remove-section=.comment root/usr/bin/siolab
    strip --strip-debug root/usr/lib/libsiolab.a
    gzip -9n root/usr/share/man/man1/siolab.1
    mv root/usr/share/doc/siolab/LICENSE root/usr/share/doc/siolab/copyright

    # dpkg-shlibdeps insists on a source package around it.
    mkdir debian root/DEBIAN
    : > debian/control
    libraries=$(dpkg-shlibdeps -O root/usr/bin/siolab)
    # It cannot see libedit, libzip and SDL, which are loaded when they are wanted.
    libraries="$libraries, libedit2, libzip5 | libzip4t64 | libzip4"
    if grep -q libSDL2 root/usr/bin/siolab; then
        libraries="$libraries, libsdl2-2.0-0 (>= 2.0.12)"
    fi

    (cd root && find usr -type f -exec md5sum {} + | sort -k 2 > DEBIAN/md5sums)
    cat > root/DEBIAN/control <<END
Package: siolab
Version: $2
Architecture: $architecture
Maintainer: $3
Installed-Size: $(du -sk root/usr | cut -f 1)
Depends: ${libraries#shlibs:Depends=}
Section: otherosfs
Priority: optional
Description: Atari 8-bit computer and disk drives, joined by an emulated SIO bus
 Boots Atari disk images on emulated 810 and 1050 drives, in a window or
 headless, with its own OS, DOS and drive firmware. It traces the serial bus,
 tests loaders across real-world set-ups, and reads and writes the files on
 disk images.
END
)
dpkg-deb --root-owner-group --build "$1/root" "$package" > /dev/null
echo "Built $package"
