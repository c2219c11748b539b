/* Fork and join. No thread outlives the call that starts it, so a process may fork at any time. */
#include <time.h>

#include "run/run.h"

enum { MOST_HELPERS = 63, HELPER_STACK_BYTES = 1 << 20, NANOSECONDS_PER_WAIT = 10000000 };

typedef struct {
    Job *job;
    Task task;
    void *context;
    int count;
    uint64_t seed;
    atomic_int next;
    atomic_llong steps;
    int busy_helpers;
    pthread_cond_t helper_done;
} TaskQueue;

static void take_tasks(Run *run, void *context) {
    TaskQueue *queue = context;
    for (int index; (index = queue->next++) < queue->count;) {
        uint64_t stream = queue->seed + (uint64_t)index;
        run->random_state = random_next(&stream);
        queue->task(run, queue->context, index);
        scratch_release(run, (ScratchMark){0});
    }
    heap_free(run, run->spare_chunk);
}

/* On a run of its own, so that a failed allocation cannot jump past the join. */
static void work_through(TaskQueue *queue, bool reports) {
    Run run = {.job = queue->job, .threads = 1, .reports = reports};
    execute_guarded(&run, take_tasks, queue);
    queue->steps += run.steps;
    run.job->steps += run.steps - run.polled_steps;
}

static void *helper_main(void *context) {
    TaskQueue *queue = context;
    work_through(queue, false);
    pthread_mutex_lock(&queue->job->lock);
    queue->busy_helpers--;
    pthread_cond_signal(&queue->helper_done);
    pthread_mutex_unlock(&queue->job->lock);
    return NULL;
}

/* A helper that cannot start only leaves more tasks to the others. */
static int start_helpers(TaskQueue *queue, pthread_t *helpers, int wanted) {
    pthread_attr_t attributes;
    if (wanted < 1 || pthread_attr_init(&attributes))
        return 0;
    pthread_attr_setstacksize(&attributes, HELPER_STACK_BYTES);
    int started = 0;
    pthread_mutex_lock(&queue->job->lock);
    while (started < wanted && !pthread_create(&helpers[started], &attributes, helper_main, queue))
        queue->busy_helpers = ++started;
    pthread_mutex_unlock(&queue->job->lock);
    pthread_attr_destroy(&attributes);
    return started;
}

/* Keeps polling, since only this thread can notice Ctrl-C. */
static void await_helpers(Run *run, TaskQueue *queue) {
    pthread_mutex_t *lock = &queue->job->lock;
    pthread_mutex_lock(lock);
    while (queue->busy_helpers) {
        struct timespec until;
        clock_gettime(CLOCK_REALTIME, &until);
        until.tv_nsec += NANOSECONDS_PER_WAIT;
        until.tv_sec += until.tv_nsec / 1000000000;
        until.tv_nsec %= 1000000000;
        pthread_cond_timedwait(&queue->helper_done, lock, &until);
        pthread_mutex_unlock(lock);
        run_poll(run);
        pthread_mutex_lock(lock);
    }
    pthread_mutex_unlock(lock);
}

INTERNAL void run_tasks(Run *run, int count, Task task, void *context) {
    /* The seed leaves the caller's stream alone: the literal algorithm shares it with Python. */
    TaskQueue queue = {.job = run->job,
                       .task = task,
                       .context = context,
                       .count = count,
                       .seed = run->random_state + (uint64_t)run->steps,
                       .helper_done = PTHREAD_COND_INITIALIZER};
    pthread_t helpers[MOST_HELPERS];
    int started = start_helpers(&queue, helpers, MIN(MIN(run->threads, count) - 1, MOST_HELPERS));
    work_through(&queue, run->reports);
    await_helpers(run, &queue);
    for (int i = 0; i < started; i++)
        pthread_join(helpers[i], NULL);
    pthread_cond_destroy(&queue.helper_done);
    if (run->job->out_of_memory)
        run_fail(run);
    run->steps += queue.steps;
    run->polled_steps += queue.steps;
}
