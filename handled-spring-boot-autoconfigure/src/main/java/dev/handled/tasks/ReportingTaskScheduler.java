package dev.handled.tasks;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ScheduledFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.scheduling.SchedulingAwareRunnable;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.Trigger;

/**
 * Wraps the scheduler of the {@code @Scheduled} methods. An error handler on the scheduler itself would also swallow
 * the exceptions of tasks whose future the application waits for.
 */
final class ReportingTaskScheduler implements TaskScheduler {

    private final TaskScheduler scheduler;
    private final TaskFailureReporter failures;
    private final BeanFactory beans;

    ReportingTaskScheduler(TaskScheduler scheduler, BeanFactory beans) {
        this.scheduler = scheduler;
        this.failures = new TaskFailureReporter(beans);
        this.beans = beans;
    }

    @Override
    public Clock getClock() {
        return scheduler.getClock();
    }

    @Override
    public @Nullable ScheduledFuture<?> schedule(Runnable task, Trigger trigger) {
        return scheduler.schedule(new Reported(task), trigger);
    }

    @Override
    public ScheduledFuture<?> schedule(Runnable task, Instant start) {
        return scheduler.schedule(new Reported(task), start);
    }

    @Override
    public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Instant start, Duration period) {
        return scheduler.scheduleAtFixedRate(new Reported(task), start, period);
    }

    @Override
    public ScheduledFuture<?> scheduleAtFixedRate(Runnable task, Duration period) {
        return scheduler.scheduleAtFixedRate(new Reported(task), period);
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, Instant start, Duration delay) {
        return scheduler.scheduleWithFixedDelay(new Reported(task), start, delay);
    }

    @Override
    public ScheduledFuture<?> scheduleWithFixedDelay(Runnable task, Duration delay) {
        return scheduler.scheduleWithFixedDelay(new Reported(task), delay);
    }

    /** Spring's schedulers have no getter for their error handler. */
    private boolean applicationHasAHandler() {
        return Stream.concat(Stream.of(scheduler), beans.getBeanProvider(TaskScheduler.class).stream())
                .map(DirectFieldAccessor::new)
                .anyMatch(fields ->
                        fields.isReadableProperty("errorHandler") && fields.getPropertyValue("errorHandler") != null);
    }

    private final class Reported implements SchedulingAwareRunnable {

        private final Runnable task;

        Reported(Runnable task) {
            this.task = task;
        }

        @Override
        public void run() {
            try {
                task.run();
            } catch (RuntimeException | Error failure) {
                if (applicationHasAHandler()) {
                    throw failure;
                }
                failures.report(failure, "@Scheduled " + task);
            }
        }

        @Override
        public @Nullable String getQualifier() {
            return task instanceof SchedulingAwareRunnable aware ? aware.getQualifier() : null;
        }
    }
}
