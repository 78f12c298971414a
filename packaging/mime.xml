<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-atari-8bit-disk">
    <comment>Atari 8-bit disk image</comment>
    <icon name="siolab"/>
    <glob pattern="*.atr"/>
    <glob pattern="*.atx"/>
    <glob pattern="*.xfd"/>
    <magic priority="40">
      <match type="string" offset="0" value="AT8X"/>
    </magic>
  </mime-type>
</mime-info>
