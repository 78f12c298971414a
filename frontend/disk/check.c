/* siolab disk check. */
#include "frontend/disk/job.h"

struct tally {
    unsigned damage, repairable, repaired;
};

static void print_finding(void *context, const struct fs_finding *finding)
{
    struct tally *tally = context;
    tally->damage += finding->is_damage;
    tally->repairable += finding->can_repair;
    tally->repaired += finding->repaired;
    printf("%s [%s] %s\n",
           finding->repaired    ? "mended"
           : finding->is_damage ? "damage"
                                : "note",
           finding->rule, finding->text);
}

bool disk_check(struct disk_job *job)
{
    if (!job_open(job, job->repair ? IMAGE_WRITE : IMAGE_READ))
        return false;
    struct tally tally = {0};
    if (!fs_check(job->fs, job->repair, print_finding, &tally, &job->error))
        return job_blame_image(job);
    if (!image_flush(job->image, &job->error))
        return false;
    struct fs_info info = fs_describe(job->fs);
    if (tally.damage == 0) {
        message_line(stdout, "%s: OK (%s, %u free sectors)", job->path, fs_kind_title(info.kind),
                     info.free_sectors);
        return true;
    }
    job->status = STATUS_FAILED;
    message_line(stdout,
                 job->repair ? "%s: %u fault%s, %u mended" : "%s: %u fault%s, of which --repair mends %u",
                 job->path, tally.damage, tally.damage == 1 ? "" : "s",
                 job->repair ? tally.repaired : tally.repairable);
    if (tally.repairable < tally.damage)
        puts("Take what is left of a damaged file with `siolab disk get --salvage`, remove it, and repair "
             "again.");
    return true;
}
