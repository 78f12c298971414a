# The boot disk that the tests of scripts, faults and the debugger give orders to, with its labels.

SERVANT := $(B)/tests/frontend/programs/servant

test-inputs: $(SERVANT).atr

$(SERVANT).atr: tests/frontend/programs/servant.s
	@mkdir -p $(@D)
	ca65 -g -o $(SERVANT).o $<
	ld65 -t none -S 0x6F0 -Ln $(SERVANT).lbl -o $@ $(SERVANT).o

$(B)/frontend/host/zip_library.o: SOURCE_FLAGS += -DSIOLAB_ZIP_FOLDER='"$(shell pkg-config --variable=libdir libzip)"'
