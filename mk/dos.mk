# Our DOS and the boot loader for executables, from fms/guest/, and the 6502 programs that test them.

GUEST := $(B)/fms/guest
GUEST_SOURCES := $(call find,fms/guest,*.s) fms/guest/dos.inc

EMBEDDED += $(GUEST)/dos.bin $(GUEST)/dup.sys $(GUEST)/loader-7.bin $(GUEST)/loader-8.bin

$(GUEST)/%.o: fms/guest/%.s $(GUEST_SOURCES)
	@mkdir -p $(@D)
	ca65 -g -o $@ $<

# dos.bin is memory from $0700: the boot record, and DOS.SYS from $07CB on.
$(GUEST)/dos.bin: $(GUEST)/dos.o fms/guest/dos.cfg
	ld65 -C fms/guest/dos.cfg -Ln $(GUEST)/dos.lbl -m $(GUEST)/dos.map -o $@ $<

$(GUEST)/dup.sys: $(GUEST)/dos.bin
	cat $<.header $<.menu > $@

$(GUEST)/loader-%.bin: $(GUEST)/loader/loader.o
	ld65 -t none -S 0x$*00 -o $@ $<

GUEST_TESTS := $(B)/tests/fms/guest/programs

test-inputs: $(GUEST_TESTS)/cio_player.bin $(GUEST_TESTS)/files.xex

$(GUEST_TESTS)/cio_player.bin: tests/fms/guest/programs/cio_player.s
	@mkdir -p $(@D)
	ca65 -o $@.o $<
	ld65 -t none -o $@ $@.o

$(GUEST_TESTS)/files.xex: tests/fms/guest/programs/files.c
	@mkdir -p $(@D)
	cc65 -t atari -o $@.s $<
	cl65 -t atari -o $@ $@.s
