# Builds build/siolab. Each file in mk/ adds one part: a ROM, the tests, the installation.
#   SDL=0        without the window
#   SANITIZE=1   with ASan and UBSan, in build-sanitize/
#   TUNE=0       in half the time, and a little slower to run
#   WERROR=1     warnings are errors

VERSION := 0.2.0
SDL ?= 1
B ?= $(if $(SANITIZE),build-sanitize,build)
CFLAGS ?= $(if $(SANITIZE),-O1 -g,-O2 -g)

.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
.SECONDARY:
.SUFFIXES:
.PHONY: all clean

PACKAGES := zlib libpng jansson libedit libzip $(if $(filter 1,$(SDL)),sdl2)
WARNINGS := -Wall -Wextra -Wpedantic -Wconversion -Wno-sign-conversion -Wshadow -Wstrict-prototypes \
            -Wmissing-prototypes -Wformat=2 -Wvla $(if $(WERROR),-Werror)
SANITIZERS := $(if $(SANITIZE),-fsanitize=address -fsanitize=undefined -fno-sanitize-recover=all -DCPU6502_SMALL)

# pkg-config is asked on first use, so that `make deps run` finds what `deps` has just installed.
PACKAGE_CFLAGS = $(eval PACKAGE_CFLAGS := $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(PACKAGES))))$(PACKAGE_CFLAGS)
# SDL, libzip and libedit are loaded when they are wanted; see frontend/host/library.h.
PACKAGE_LIBS = $(eval PACKAGE_LIBS := $(shell pkg-config --libs $(filter-out sdl2 libzip libedit,$(PACKAGES))))$(PACKAGE_LIBS)
SOURCE_FLAGS = -std=c11 -I. -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -D_DARWIN_C_SOURCE -DSIOLAB_SDL=$(SDL) \
               -DSIOLAB_VERSION='"$(VERSION)"' $(PACKAGE_CFLAGS) $(CPPFLAGS)
COMPILE = $(CC) $(SOURCE_FLAGS) $(WARNINGS) $(CFLAGS) $(SANITIZERS) -MMD -MP
LINK = $(CC) $(CFLAGS) $(SANITIZERS) $(LDFLAGS)
LIBS = $(PACKAGE_LIBS) -lm -pthread -ldl

find = $(sort $(shell find $(wildcard $(1)) -name '$(2)' 2>/dev/null))
SOURCES := $(filter-out frontend/main.c %_tool.c,$(call find,core sio drive810 fms rig frontend,*.c))
ifneq ($(SDL),1)
SOURCES := $(filter-out frontend/window/%,$(SOURCES))
endif

# Files that become part of the program; see roms/blob.h.
EMBEDDED :=
include $(sort $(wildcard mk/*.mk))

blob_name = blob_$(subst -,_,$(subst .,_,$(notdir $(1))))
define embed
$(B)/embedded/$(notdir $(1)).c: $(1) mk/embed.sh
	@mkdir -p $$(@D)
	sh mk/embed.sh $(call blob_name,$(1)) $$< > $$@
endef
$(foreach file,$(EMBEDDED),$(eval $(call embed,$(file))))

OBJECTS := $(patsubst %.c,$(B)/%.o,$(filter-out $(TUNED_SOURCES),$(SOURCES))) $(TUNED_OBJECT) \
           $(foreach file,$(EMBEDDED),$(B)/embedded/$(notdir $(file)).o)

all: $(B)/siolab

$(B)/siolab: $(B)/frontend/main.o $(B)/program.a
	$(LINK) -o $@ $^ $(LIBS)

$(B)/program.a: $(OBJECTS) $(B)/tune-$(TUNE).stamp
	@rm -f $@
	@$(AR) rcs $@ $(OBJECTS)

# Changing SDL= rebuilds everything, and changing TUNE= links again. Make would not miss a stamp that is gone.
STAMPS := $(B)/sdl-$(SDL).stamp $(B)/tune-$(TUNE).stamp
.PHONY: $(filter-out $(wildcard $(STAMPS)),$(STAMPS))
$(STAMPS):
	@mkdir -p $(@D) && rm -f $(@D)/$(firstword $(subst -, ,$(@F)))-*.stamp && touch $@

$(B)/%.o: %.c $(B)/sdl-$(SDL).stamp
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) -c -o $@ $<

$(B)/embedded/%.o: $(B)/embedded/%.c
	@$(COMPILE) -c -o $@ $<

clean:
	rm -rf build build-*

-include $(if $(wildcard $(B)),$(call find,$(B),*.d))
