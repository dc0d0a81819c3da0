package dev.handled.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.handled.outcome.FailureListener;
import dev.handled.testing.App;
import dev.handled.testing.Logs;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.boot.task.ThreadPoolTaskSchedulerCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.util.Assert;

class BackgroundTasksTest {

    private static final List<String> SEEN = new CopyOnWriteArrayList<>();
    private static final AtomicInteger RUNS = new AtomicInteger();

    @EnableScheduling
    @EnableAsync
    static class Tasks {
        @Bean
        FailureListener listener() {
            return (outcome, errorId) -> SEEN.add(
                    outcome.code() + " " + Thread.currentThread().getName().replaceAll("-.*", ""));
        }
    }

    static class Jobs {
        @Scheduled(fixedDelay = 10)
        public void tick() throws TimeoutException {
            if (RUNS.incrementAndGet() <= 2) {
                throw new TimeoutException();
            }
        }

        @Async
        public void later() {
            throw new IllegalStateException("bug");
        }
    }

    /** The scheduler that Boot uses with virtual threads. */
    static class ThreadPerTask {
        @Bean
        SimpleAsyncTaskScheduler taskScheduler() {
            SimpleAsyncTaskScheduler scheduler = new SimpleAsyncTaskScheduler();
            scheduler.setThreadNamePrefix("scheduling-");
            scheduler.setVirtualThreads(Runtime.version().feature() >= 21);
            return scheduler;
        }
    }

    static class Own implements AsyncConfigurer {
        @Override
        public AsyncUncaughtExceptionHandler getAsyncUncaughtExceptionHandler() {
            return (failure, method, arguments) -> SEEN.add("own");
        }
    }

    static class OwnForSchedules {
        @Bean
        ThreadPoolTaskSchedulerCustomizer handler() {
            return scheduler -> scheduler.setErrorHandler(failure -> SEEN.add("own"));
        }
    }

    @BeforeEach
    void reset() {
        SEEN.clear();
        RUNS.set(0);
    }

    @ParameterizedTest
    @ValueSource(classes = {Tasks.class, ThreadPerTask.class})
    void eachFailureIsReportedOnceAndTheScheduleGoesOn(Class<?> scheduler) {
        try (Logs logs = new Logs();
                App app = App.start(
                        null,
                        Tasks.class,
                        Jobs.class,
                        scheduler,
                        "handled.tasks.enabled=true",
                        "spring.task.execution.mode=force")) {
            app.bean(Jobs.class).later();

            await().until(() -> RUNS.get() > 2 && SEEN.size() >= 3);
            assertThat(SEEN).containsExactlyInAnyOrder("timeout scheduling", "timeout scheduling", "internal task");
            assertThat(logs.lines())
                    .hasSize(3)
                    .anyMatch(
                            line -> line.matches("(?s)WARN @Scheduled .*Jobs.tick failed with 504 timeout errorId=.*"))
                    .anyMatch(line ->
                            line.matches("(?s)ERROR @Async .*Jobs.later failed with 500 internal errorId=.*\\tat .*"));
        }
    }

    static class Importing {
        @Scheduled(initialDelay = 0)
        public void run() {
            throw new DuplicateKeyException("order 7");
        }
    }

    @ParameterizedTest
    @CsvSource({"debug, WARN", "off, WARN", "error, ERROR"})
    void aClientErrorIsLoggedWithItsStackTraceSinceNoClientSeesIt(String configured, String level) {
        try (Logs logs = new Logs();
                App app = App.start(
                        null,
                        Tasks.class,
                        Importing.class,
                        "handled.tasks.enabled=true",
                        "handled.log-levels.4xx=" + configured)) {
            await().until(() -> !SEEN.isEmpty());

            assertThat(logs.only())
                    .startsWith(level + " @Scheduled")
                    .contains("409 already_exists", "order 7", "\tat ");
        }
    }

    @Test
    void theApplicationsHandlersWin() {
        try (App app = App.start(
                null, Tasks.class, Jobs.class, Own.class, OwnForSchedules.class, "handled.tasks.enabled=true")) {
            app.bean(Jobs.class).later();

            await().untilAsserted(() -> assertThat(SEEN).containsExactly("own", "own", "own"));
        }
    }

    @Test
    void aFutureStillGetsItsException() {
        try (App app = App.start(null, Tasks.class, "handled.tasks.enabled=true")) {
            Runnable failing = () -> Assert.state(false, "mine");

            assertThatThrownBy(app.bean(ThreadPoolTaskScheduler.class).submit(failing)::get)
                    .hasRootCauseMessage("mine");
            assertThat(SEEN).isEmpty();
        }
    }

    static class HiddenHandler {
        @Bean
        TaskScheduler taskScheduler() {
            ThreadPoolTaskScheduler pool = new ThreadPoolTaskScheduler();
            pool.setDaemon(true);
            pool.setThreadNamePrefix("scheduling-");
            pool.setErrorHandler(failure -> SEEN.add("own"));
            pool.initialize();
            return ProxyFactory.getProxy(TaskScheduler.class, new SingletonTargetSource(pool));
        }
    }

    @Test
    void whereTheSchedulersHandlerCannotBeSeenTheStarterReports() {
        try (App app = App.start(null, Tasks.class, Jobs.class, HiddenHandler.class, "handled.tasks.enabled=true")) {
            await().untilAsserted(() -> assertThat(SEEN).containsExactly("timeout scheduling", "timeout scheduling"));
        }
    }
}
