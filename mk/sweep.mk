# The boot loader that the tests of `siolab sweep` must catch out.

test-inputs: $(B)/tests/frontend/sweep/turn_counter.bin

$(B)/tests/frontend/sweep/turn_counter.bin: tests/frontend/sweep/turn_counter.s
	@mkdir -p $(@D)
	ca65 -o $@.o $<
	ld65 -t none -S 0x2000 -o $@ $@.o
