# `make fuzz` runs each libFuzzer target for FUZZ_SECONDS and keeps what it learns in build-fuzz/corpus/.
# `make fuzz-short` is a fixed number of runs from the seeds alone, for CI. FUZZ= picks targets. Both need clang.

FUZZ ?= $(shell grep -o '&fuzz_[a-z]*' tests/fuzz/support/targets.c | cut -d_ -f2)
FUZZ_SECONDS ?= 300
FUZZ_RUNS ?= 300
FUZZ_CC ?= clang
FUZZER := build-fuzz/fuzzer

.PHONY: fuzz fuzz-short fuzzer

fuzz: fuzzer
	@status=0; for target in $(FUZZ); do \
	    sh tests/fuzz/run.sh $(FUZZER) build-fuzz/corpus $$target -max_total_time=$(FUZZ_SECONDS) || status=1; \
	done; exit $$status

fuzz-short: fuzzer
	@rm -rf build-fuzz/short; for target in $(FUZZ); do \
	    sh tests/fuzz/run.sh $(FUZZER) build-fuzz/short $$target -seed=1 -runs=$(FUZZ_RUNS) || exit 1; \
	done

fuzzer:
	@$(MAKE) --no-print-directory B=build-fuzz CC='$(FUZZ_CC)' SDL=0 SANITIZE=1 \
	    CFLAGS='-O1 -g -fsanitize=fuzzer-no-link -DCPU6502_SMALL' $(FUZZER)

$(B)/fuzzer: $(patsubst %.c,$(B)/%.o,tests/fuzz/fuzzer.c $(wildcard tests/fuzz/support/*.c)) $(B)/program.a
	$(LINK) -fsanitize=fuzzer -o $@ $^ $(LIBS)

# The target for captures packs archives itself.
$(B)/fuzzer $(B)/tests/fuzz/test_targets: private LIBS += $(shell pkg-config --libs libzip)

# Tracing every comparison makes the emulated chips several times slower, and finds nothing there.
ifeq ($(B),build-fuzz)
$(B)/core/%.o: SANITIZERS += $(if $(findstring cartridge,$@),,-fno-sanitize-coverage=trace-cmp)
endif
