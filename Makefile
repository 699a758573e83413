VERSION  := 1.0.0
PROGRAMS := $(patsubst src/%/main.c,%,$(wildcard src/*/main.c))

BUILD ?= build
BIN   ?= bin

WITH_PORTAUDIO ?= 1
WITH_GPSD      ?= 1
PACKAGES := sndfile jansson fftw3f $(if $(filter 1,$(WITH_PORTAUDIO)),portaudio-2.0) \
            $(if $(filter 1,$(WITH_GPSD)),libgps)

CFLAGS   ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2
DEFINES  := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DDSC_VERSION='"$(VERSION)"' \
            -DDSC_WITH_PORTAUDIO=$(WITH_PORTAUDIO) -DDSC_WITH_GPSD=$(WITH_GPSD)
COMPILE  := -std=c11 -pthread -Ilib -Isrc $(DEFINES) $(shell pkg-config --cflags $(PACKAGES))
LIBS     := -Wl,--as-needed $(shell pkg-config --libs $(PACKAGES)) -lm -pthread
WERROR   ?= -Werror

objects = $(patsubst %.c,$(BUILD)/%.o,$(shell find $(1) -name '*.c' | sort))
C_FILES = $(shell find lib src tests -name '*.[ch]' | sort)
F ?= $(C_FILES)
T ?= *
UNITS = $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/$(T)_test.c))

.PHONY: all test sanitize lint format clean
.SECONDARY:
.SECONDEXPANSION:

all: $(PROGRAMS:%=$(BIN)/%)

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(COMPILE) $(CPPFLAGS) $(WARNINGS) $(WERROR) $(CFLAGS) $(TUNING) -MMD -MP -c -o $@ $<

# The receiver's loops are written for the vectoriser.
$(BUILD)/src/dscdemod/receiver/%.o: TUNING = -O3 -ffast-math

$(BUILD)/libdsc.a: $(call objects,lib)
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/programs.a: $(filter-out %/main.o,$(call objects,src))
	rm -f $@ && $(AR) qcs $@ $^

$(PROGRAMS:%=$(BIN)/%): $(BIN)/%: $$(call objects,src/$$*) $(BUILD)/libdsc.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/tests/unit/%_test: $(BUILD)/tests/unit/%_test.o $(BUILD)/programs.a $(BUILD)/libdsc.a
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS) -lcmocka

test: all $(UNITS)
	@DSC_BIN=$(abspath $(BIN)) tests/run $(UNITS) $(wildcard tests/$(T).bats)

sanitize:
	DSC_SANITIZED=1 $(MAKE) test BUILD=$(BUILD)/sanitize BIN=$(BUILD)/sanitize/bin \
	    CFLAGS='-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all'

lint:
	clang-format --dry-run -Werror $(F)
	clang-tidy --quiet $(filter %.c,$(F)) -- $(COMPILE)

format:
	clang-format -i $(F)

clean:
	rm -rf $(BUILD) $(PROGRAMS:%=$(BIN)/%)

-include $(shell find $(BUILD) -name '*.d' -not -path '$(BUILD)/sanitize/*' 2>/dev/null)
