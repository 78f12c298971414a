# The HTML report's page, with its style sheet and scripts put in, as one embedded file.

PAGE := frontend/report/page
PAGE_SCRIPTS := $(addprefix $(PAGE)/,model.js summary.js timeline.js disk.js commands.js main.js)
EMBEDDED += $(B)/frontend/report/report-page.html

$(B)/frontend/report/report-page.html: $(PAGE)/head.html $(PAGE)/report.css $(PAGE)/body.html $(PAGE_SCRIPTS)
	@mkdir -p $(@D)
	@{ cat $(PAGE)/head.html && echo '<style>' && cat $(PAGE)/report.css && echo '</style>' && \
	   cat $(PAGE)/body.html && echo '<script>' && cat $(PAGE_SCRIPTS) && echo '</script>' && \
	   echo '<script id="data" type="application/x-ndjson">'; } > $@

# `make examples` builds the disks of docs/timing-lab.md.

.PHONY: examples
examples: $(B)/examples/loader.atr $(B)/examples/loader-fixed.atr
test-inputs: examples

$(B)/examples/loader.atr $(B)/examples/loader-fixed.atr: $(B)/examples/%.atr: examples/loader.s examples/boot-disk.cfg
	@mkdir -p $(@D)
	ca65 -g $(if $(findstring fixed,$*),-D FIXED) -o $(@:.atr=.o) $<
	ld65 -C examples/boot-disk.cfg -Ln $(@:.atr=.lbl) -o $@ $(@:.atr=.o)
