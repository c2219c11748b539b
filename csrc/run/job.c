/* The life of one call: its start, its deadline, its reports and its end. */
#include <math.h>
#include <time.h>

#include "run/run.h"

enum { STEPS_PER_POLL = 100000, STEPS_PER_TEST_POLL = 1000 };
static const double SECONDS_PER_REPORT = 0.05;

INTERNAL double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

INTERNAL void run_poll(Run *run) {
    Job *job = run->job;
    const tfvs_plan *plan = job->plan;
    int64_t stop_at_poll = job->faults.stop_at_poll;
    run->next_poll = run->steps + (stop_at_poll ? STEPS_PER_TEST_POLL : STEPS_PER_POLL);
    if (run_stopped(run))
        return;
    job->steps += run->steps - run->polled_steps;
    run->polled_steps = run->steps;
    if (plan->step_limit && job->steps >= plan->step_limit)
        job->stopped = true;
    double now = seconds_now();
    if (now >= job->deadline || (stop_at_poll && ++job->polls >= stop_at_poll))
        job->stopped = true;
    if (run->reports && plan->report && now >= job->next_report) {
        if (plan->report(plan->listener, job->weight, job->bound))
            job->stopped = true;
        job->next_report = seconds_now() + SECONDS_PER_REPORT;
    }
}

INTERNAL _Noreturn void run_fail(Run *run) {
    run->job->out_of_memory = true;
    run->job->stopped = true;
    longjmp(run->on_failure, 1);
}

/* Apart from its caller, because a function's own variables are unreliable after a jump to it. */
static void execute_guarded(Run *run, void (*body)(Run *, void *), void *context) {
    if (!setjmp(run->on_failure))
        body(run, context);
}

INTERNAL tfvs_status job_execute(const tfvs_plan *plan, void (*body)(Run *, void *),
                                 void *context) {
    double start = seconds_now();
    Job job = {.plan = plan,
               .faults = plan->faults ? *plan->faults : (tfvs_faults){0},
               .lock = PTHREAD_MUTEX_INITIALIZER,
               .deadline = plan->time_limit < 0 ? INFINITY : start + plan->time_limit,
               .next_report = start + SECONDS_PER_REPORT};
    Run run = {
        .job = &job, .threads = MAX(plan->threads, 1), .reports = true, .random_state = plan->seed};
    execute_guarded(&run, body, context);
    heap_free_all(&job);
    pthread_mutex_destroy(&job.lock);
    return job.out_of_memory ? TFVS_NO_MEMORY : TFVS_OK;
}
