# The HTML report's page, with its style sheet and scripts put in, as one embedded file.

PAGE := frontend/report/page
PAGE_SCRIPTS := $(addprefix $(PAGE)/,model.js summary.js timeline.js disk.js commands.js main.js)
EMBEDDED += $(B)/frontend/report/report-page.html

$(B)/frontend/report/report-page.html: $(PAGE)/head.html $(PAGE)/report.css $(PAGE)/body.html $(PAGE_SCRIPTS)
	@mkdir -p $(@D)
	@{ cat $(PAGE)/head.html && echo '<style>' && cat $(PAGE)/report.css && echo '</style>' && \
	   cat $(PAGE)/body.html && echo '<script>' && cat $(PAGE_SCRIPTS) && echo '</script>' && \
	   echo '<script id="data" type="application/x-ndjson">'; } > $@
