# The boot program behind tests/support/job_disk.py.

test-inputs: $(B)/tests/programs/disk_jobs.bin

$(B)/tests/programs/disk_jobs.bin: tests/programs/disk_jobs.s
	@mkdir -p $(@D)
	@ca65 -o $(@:.bin=.obj) $<
	@ld65 -t none -o $@ $(@:.bin=.obj)
