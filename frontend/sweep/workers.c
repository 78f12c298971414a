#include "frontend/sweep/workers.h"

#include "frontend/sweep/results.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

enum { STACK_BYTES = 8 << 20 }; /* as the main thread's; macOS and musl give others far less */

struct queue {
    struct plan *plan;
    FILE *progress;
    bool is_terminal;
    pthread_mutex_t lock;
    int started, finished, failed;
};

int workers_count_cores(void)
{
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 0 ? (int)cores : 1;
}

static void carry_out(struct sweep_run *run)
{
    size_t out_size, err_size;
    struct console console = {open_memstream(&run->out, &out_size), open_memstream(&run->err, &err_size)};
    if (console.out && console.err) {
        run->status = run_main(run->words.count, run->words.items, console, &run->summary);
    } else {
        run->status = STATUS_TROUBLE;
        error_set(&run->summary.reason, "out of memory");
    }
    if (console.out)
        fclose(console.out);
    if (console.err)
        fclose(console.err);
}

static void show_progress(const struct queue *queue, const struct sweep_run *run)
{
    char name[RESULTS_NAME_SIZE];
    int total = queue->plan->run_count;
    if (queue->is_terminal)
        fprintf(queue->progress, "\r%d of %d runs, %d failed", queue->finished, total, queue->failed);
    else if (run)
        message_line(queue->progress, "[%d/%d] %s %s", queue->finished, total, results_verdict(run),
                     plan_run_name(queue->plan, run, name, sizeof name));
    fflush(queue->progress);
}

/* Notes that `done` has ended, and returns the next run or NULL. */
static struct sweep_run *exchange(struct queue *queue, const struct sweep_run *done)
{
    pthread_mutex_lock(&queue->lock);
    if (done) {
        queue->finished++;
        queue->failed += done->status != STATUS_DONE;
    }
    show_progress(queue, done);
    struct sweep_run *next =
        queue->started < queue->plan->run_count ? &queue->plan->runs[queue->started++] : NULL;
    pthread_mutex_unlock(&queue->lock);
    return next;
}

static void *work(void *context)
{
    for (struct sweep_run *run = exchange(context, NULL); run; run = exchange(context, run))
        carry_out(run);
    return NULL;
}

void workers_run(struct plan *plan, int jobs, FILE *progress)
{
    struct queue queue = {plan, progress, isatty(fileno(progress)), PTHREAD_MUTEX_INITIALIZER, 0, 0, 0};
    /* This thread works too, so the sweep ends even if no other can be started. */
    int wanted = (jobs < plan->run_count ? jobs : plan->run_count) - 1, count = 0;
    pthread_t *threads = calloc((size_t)wanted + 1, sizeof *threads);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    while (threads && count < wanted && pthread_create(&threads[count], &attributes, work, &queue) == 0)
        count++;
    work(&queue);
    while (count > 0)
        pthread_join(threads[--count], NULL);
    pthread_attr_destroy(&attributes);
    free((void *)threads);
    if (queue.is_terminal)
        fputs("\r\033[K", progress);
}
