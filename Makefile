# README.md lists the targets. V=1 shows each command in full.
PACKAGE  := dsc-tools
VERSION  := 1.1.0
RELEASE  := $(PACKAGE)-$(VERSION)
PROGRAMS := $(patsubst src/%/main.c,%,$(wildcard src/*/main.c))

WITH_PORTAUDIO ?= 1
WITH_GPSD      ?= 1

PREFIX        ?= /usr/local
BINDIR        ?= $(PREFIX)/bin
MANDIR        ?= $(PREFIX)/share/man
EXAMPLEDIR    ?= $(PREFIX)/share/doc/$(PACKAGE)/examples
COMPLETIONDIR ?= $(PREFIX)/share/bash-completion/completions

BUILD      ?= build
BIN        ?= bin
CFLAGS     ?= -O2 -g
WERROR     ?=
PKG_CONFIG ?= pkg-config

.PHONY: all deps demo test test-unit test-stubs test-arm64 test-armhf test-debian13 \
        sanitize fuzz fuzzers bench lint lint-c \
        lint-scripts lint-man format install uninstall dist deb clean FORCE
.DELETE_ON_ERROR:
.SECONDARY:
.SECONDEXPANSION:

all: $(PROGRAMS:%=$(BIN)/%)

clean:
	rm -rf $(BUILD) $(PROGRAMS:%=$(BIN)/%)

# ---- Dependencies ----

ifneq ($(filter-out 0 1,$(WITH_PORTAUDIO) $(WITH_GPSD)),)
$(error WITH_PORTAUDIO and WITH_GPSD are each 0 or 1)
endif
OPTIONAL := $(if $(filter 1,$(WITH_PORTAUDIO)),portaudio-2.0) $(if $(filter 1,$(WITH_GPSD)),libgps)
MODULES  := sndfile jansson fftw3f $(OPTIONAL)
SNDFILE_OLDEST := 1.1.0

# What the other goals of this invocation need; with none, enough to build and test.
deps:
	@tools/deps all $(OPTIONAL) $(or $(filter-out deps,$(MAKECMDGOALS)),test)

# So `make deps demo` keeps its order under -j, and asks pkg-config only once it is installed.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))
on_first_use = $(eval $(1) := $$(shell $(2)))$($(1))
MODULE_CFLAGS = $(call on_first_use,MODULE_CFLAGS,$(PKG_CONFIG) --cflags $(MODULES))
MODULE_LIBS   = $(call on_first_use,MODULE_LIBS,$(PKG_CONFIG) --libs $(MODULES))

# ---- Building ----

WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2
DEFINES  := -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DDSC_VERSION='"$(VERSION)"' \
            -DDSC_WITH_PORTAUDIO=$(WITH_PORTAUDIO) -DDSC_WITH_GPSD=$(WITH_GPSD)
LANGUAGE  = -std=c11 -pthread -Ilib -Isrc $(DEFINES) $(MODULE_CFLAGS) $(CPPFLAGS)
LINK      = $(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -Wl,--as-needed $(MODULE_LIBS) -lm -pthread

files    = $(sort $(shell find $(1) -name '$(2)'))
objects  = $(patsubst %.c,$(BUILD)/%.o,$(call files,$(1),*.c)) \
           $(patsubst %,$(BUILD)/%.asset.o,$(sort $(shell find $(1) -path '*/assets/[a-z]*[a-z]')))
announce = @mkdir -p $(@D) $(if $(V),,&& echo '  $(1) $@')
QUIET   := $(if $(V),,@)

# Rewrites the target only when the text has changed, so that other settings mean a rebuild.
record = mkdir -p $(@D) && echo '$(subst ','\'',$(1))' >$@.new && \
         if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(BUILD)/flags: FORCE | $(AFTER_DEPS)
	@$(PKG_CONFIG) --exists $(MODULES) || { \
	    echo "Not all of these libraries are installed: $(strip $(MODULES))." >&2; \
	    echo "On Debian and Ubuntu, 'make deps' installs them." >&2; exit 1; }
	@$(PKG_CONFIG) --atleast-version=$(SNDFILE_OLDEST) sndfile || { \
	    echo "libsndfile $$($(PKG_CONFIG) --modversion sndfile) is too old:" \
	        "MP3 needs $(SNDFILE_OLDEST) or later." >&2; exit 1; }
	@$(call record,$(VERSION) $(CC) $(CPPFLAGS) $(WERROR) $(CFLAGS) $(LDFLAGS))

$(BUILD)/options: FORCE
	@$(call record,$(OPTIONAL))

$(patsubst %.c,$(BUILD)/%.o,$(shell grep -rl --include='*.c' DSC_WITH_ lib src tests)): \
    $(BUILD)/options

# The receiver's loops are written for the vectoriser.
$(BUILD)/lib/dsp/%.o $(BUILD)/lib/decode/%.o $(BUILD)/src/dscdemod/tuner/%.o \
$(BUILD)/src/dscdemod/receiver/%.o $(BUILD)/src/dscdemod/fm/%.o: TUNING = -O3 -ffast-math $(RECEIVER_CFLAGS)

# A seed names the modulator's samples, so their rounding must not be left to the compiler.
$(BUILD)/lib/dsp/fsk.o: TUNING =

$(BUILD)/%.o: %.c $(BUILD)/flags
	$(call announce,CC)
	$(QUIET)$(CC) $(LANGUAGE) $(WARNINGS) $(WERROR) $(CFLAGS) $(TUNING) -MMD -MP -c -o $@ $<

# A file in a folder named assets is built in: page.css is asset_page_css, an array of its lines.
$(BUILD)/%.asset.c: %
	$(call announce,GEN)
	$(QUIET){ echo 'const char *const asset_$(subst .,_,$(<F))[] = {' && \
	    sed 's/[\\"?]/\\&/g; s/.*/"&\\n",/' $< && echo '0 };'; } >$@

$(BUILD)/%.asset.o: $(BUILD)/%.asset.c $(BUILD)/flags
	$(call announce,CC)
	$(QUIET)$(CC) $(CFLAGS) -c -o $@ $<

# Tests link with the programs' parts as well as the library.
$(BUILD)/libdsc.a: $(call objects,lib)
$(BUILD)/programs.a: $(filter-out %/main.o,$(call objects,src))
$(BUILD)/libdsc.a $(BUILD)/programs.a:
	$(call announce,AR)
	$(QUIET)rm -f $@ && $(AR) qcs $@ $^

$(PROGRAMS:%=$(BIN)/%): $(BIN)/%: $$(call objects,src/$$*) $(BUILD)/libdsc.a
	$(call announce,LD)
	$(QUIET)$(LINK)

-include $(patsubst %.o,%.d,$(call objects,lib src tests))

demo: all
	@PATH="$(abspath $(BIN)):$$PATH" tools/demo

# ---- Testing: T=dscenc or T=dscenc/calls picks suites; T=position a fuzz target ----

T ?= *
SUITES  := $(if $(findstring /,$(T)),$(T),$(T)/*)
UNITS   := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/unit/$(SUITES)_test.c))
FUZZERS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/fuzz/$(T)_fuzz.c))

$(BUILD)/tests/%_test: $(BUILD)/tests/%_test.o $(BUILD)/programs.a $(BUILD)/libdsc.a
	$(call announce,LD)
	$(QUIET)$(LINK) -lcmocka

test: all $(UNITS)
	@DSC_BIN="$(abspath $(BIN))" DSC_BUILD="$(abspath $(BUILD))" \
	    tests/run $(wildcard tests/$(SUITES).bats) $(UNITS)

test-unit: $(UNITS)
	@tests/run $(UNITS)

test-stubs: | $(AFTER_DEPS)
	@tests/against-stubs $(wildcard tests/$(SUITES).bats)

test-arm64 test-armhf: test-%: | $(AFTER_DEPS)
	+@tools/test-arm $* $(BUILD)/$*

test-debian13: dist | $(AFTER_DEPS)
	@tools/test-debian13 $(BUILD)/$(RELEASE).tar.gz $(BUILD)/debian13

SANITIZERS := -g -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all

# gcc's two shared runtimes cannot both write their reports to the files that tests/run looks for.
sanitize: | $(AFTER_DEPS)
	@DSC_SANITIZED=1 $(MAKE) --no-print-directory test BUILD=$(BUILD)/sanitize \
	    BIN=$(BUILD)/sanitize/bin CC=gcc CFLAGS='-O1 $(SANITIZERS)' \
	    LDFLAGS='-static-libasan -static-libubsan'

FUZZ_FLAGS ?= -max_total_time=600

$(BUILD)/tests/%_fuzz: $(BUILD)/tests/%_fuzz.o $(BUILD)/programs.a $(BUILD)/libdsc.a
	$(call announce,LD)
	$(QUIET)$(LINK) -fsanitize=fuzzer

# Tracing every comparison would make the receiver crawl.
fuzz: | $(AFTER_DEPS)
	@$(MAKE) --no-print-directory fuzzers BUILD=$(BUILD)/fuzz CC=clang \
	    CFLAGS='-O1 $(SANITIZERS) -fsanitize=fuzzer-no-link' \
	    RECEIVER_CFLAGS='-fno-sanitize-coverage=trace-cmp'

fuzzers: $(FUZZERS)
	@FUZZ_FLAGS='$(FUZZ_FLAGS)' tests/fuzz/run $^

bench: all
	@DSC_BIN="$(abspath $(BIN))" tests/bench/run

# ---- Style: F='files' limits lint-c and format to those C files ----

F ?= $(call files,lib src tests,*.[ch])
scripts_in = $(shell grep -rlE '^.!.*\b$(1)$$' .ci examples tools tests)
SHELL_FILES  = $(call scripts_in,(ba)?sh) $(call files,tests completion,*.ba[st][hs])
PYTHON_FILES = $(sort $(call scripts_in,python3) $(call files,tests,*.py))

lint: lint-c $(if $(filter file,$(origin F)),lint-scripts lint-man)

lint-c: | $(AFTER_DEPS)
	$(QUIET)clang-format --dry-run -Werror $(F)
	$(QUIET)printf '%s\n' $(filter %.c,$(F)) | xargs -r -P "$$(nproc)" -I {} \
	    clang-tidy --quiet {} -- $(LANGUAGE) -fno-caret-diagnostics

lint-scripts: | $(AFTER_DEPS)
	$(QUIET)shellcheck --external-sources $(SHELL_FILES)
	$(QUIET)$(if $(PYTHON_FILES),flake8 --max-line-length 100 $(PYTHON_FILES))
	$(QUIET)$(if $(PYTHON_FILES),mypy --strict --scripts-are-modules \
	    --cache-dir $(BUILD)/mypy $(PYTHON_FILES))

# Which other pages this machine has installed is no fault of ours.
lint-man: | $(AFTER_DEPS)
	$(QUIET)! mandoc -T lint $(MANUALS) 2>&1 | grep -Ev 'manual not found|outdated mandoc.db'

format: | $(AFTER_DEPS)
	clang-format -i $(F)

# ---- Installing and packaging ----

MANUALS := $(wildcard man/*.[157])
EXAMPLES := $(wildcard examples/*)
installed_manual = "$(DESTDIR)$(MANDIR)/man$(subst .,,$(suffix $(1)))/$(notdir $(1))"

install: all
	install -D -m 755 -t "$(DESTDIR)$(BINDIR)" $(PROGRAMS:%=$(BIN)/%)
	for section in 1 5 7; do \
	    install -D -m 644 -t "$(DESTDIR)$(MANDIR)/man$$section" man/*.$$section || exit; done
	install -D -m 755 -t "$(DESTDIR)$(EXAMPLEDIR)" $(filter-out %.conf %.service,$(EXAMPLES))
	install -m 644 -t "$(DESTDIR)$(EXAMPLEDIR)" $(filter %.conf %.service,$(EXAMPLES))
	install -D -m 644 completion/$(PACKAGE).bash "$(DESTDIR)$(COMPLETIONDIR)/$(PACKAGE)"
	for program in $(PROGRAMS); do \
	    ln -sf $(PACKAGE) "$(DESTDIR)$(COMPLETIONDIR)/$$program" || exit; done

uninstall:
	rm -f $(foreach name,$(PROGRAMS),"$(DESTDIR)$(BINDIR)/$(name)")
	rm -f $(foreach name,$(notdir $(EXAMPLES)),"$(DESTDIR)$(EXAMPLEDIR)/$(name)")
	rm -f $(foreach page,$(MANUALS),$(call installed_manual,$(page)))
	rm -f $(foreach name,$(PACKAGE) $(PROGRAMS),"$(DESTDIR)$(COMPLETIONDIR)/$(name)")

SOURCES := .ci .clang-format .clang-tidy LICENSE Makefile README.md completion debian docs \
           examples lib man src tests tools

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/$(RELEASE).tar.gz --transform 's,^,$(RELEASE)/,S' --sort=name \
	    --owner=0 --group=0 --numeric-owner --mode=go=rX --exclude=__pycache__ $(SOURCES)

# From the tarball, so that packaging neither sees nor disturbs this tree's build.
deb: dist | $(AFTER_DEPS)
	rm -rf $(BUILD)/deb && mkdir $(BUILD)/deb
	tar -xzf $(BUILD)/$(RELEASE).tar.gz -C $(BUILD)/deb
	cd $(BUILD)/deb/$(RELEASE) && MAKEFLAGS= dpkg-buildpackage --build=binary --no-sign
	cp $(BUILD)/deb/$(PACKAGE)_$(VERSION)_*.deb $(BUILD)/
