# With GCC the emulator's inner parts are compiled twice: once to count what a few runs do, and then as one object
# that is laid out by those counts. TUNE=0 builds in half the time, and gives the same results a little slower.

IS_GCC := $(shell echo 'gcc __GNUC__ __clang__' | $(CC) -E -P -x c - 2>/dev/null | grep -c '^gcc [1-9][0-9] __clang__')
TUNE ?= $(if $(SANITIZE)$(filter-out -O2 -O3,$(lastword -O0 $(filter -O%,$(CFLAGS)))),0,$(IS_GCC))

ifeq ($(TUNE),1)
TUNED_SOURCES := $(filter-out %/cpu65c02_run.c,$(call find,core sio drive810/boards drive810/chips,*.c)) rig/lab/lab.c
TUNED_OBJECT := $(B)/tuning/tuned.o
TRAINER := $(B)/tuning/siolab
# GCC names the file of counts, and the static functions in it, after this.
COUNTS = -dumpbase $(B)/tuning/counting/$*

$(B)/tuning/counting/%.o: %.c $(B)/sdl-$(SDL).stamp
	@mkdir -p $(@D)
	@echo "CC $< (counting)"
	@$(COMPILE) -g0 -fprofile-generate $(COUNTS) -c -o $@ $<

# What else changes in the program leaves the counts good.
.SECONDEXPANSION:
$(TRAINER): $(TUNED_SOURCES:%.c=$(B)/tuning/counting/%.o) | $(B)/frontend/main.o $$(filter-out $(TUNED_OBJECT),$$(OBJECTS))
	@$(LINK) -fprofile-generate -o $@ $^ $| $(LIBS)

$(B)/tuning/counts.stamp: $(TRAINER) mk/train.sh mk/train.bas
	@find $(B)/tuning -name '*.gcda' -exec rm {} +
	sh mk/train.sh $(TRAINER) > /dev/null
	@touch $@

# The path of one byte through the chips hardly fits the host's cache of instructions, so what makes code longer is
# left out. Counts from a build with other CFLAGS may not fit, and are then ignored.
LAY_OUT := -flto -fprofile-use -fprofile-partial-training -Wno-coverage-mismatch \
           -fno-tracer -fno-unroll-loops -fno-peel-loops -fno-unswitch-loops -fno-split-loops \
           -fno-tree-slp-vectorize -fno-align-jumps -fno-align-labels -fno-align-loops

$(B)/tuning/laid-out/%.o: %.c $(B)/tuning/counts.stamp
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) $(LAY_OUT) $(COUNTS) -c -o $@ $<

$(TUNED_OBJECT): $(TUNED_SOURCES:%.c=$(B)/tuning/laid-out/%.o)
	@echo "LD $@"
	+@$(CC) $(CFLAGS) -flto=auto -flinker-output=nolto-rel -r -nostdlib -o $@ $^
endif
