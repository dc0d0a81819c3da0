package dev.handled.tasks;

import java.util.Objects;
import org.springframework.aop.interceptor.AsyncUncaughtExceptionHandler;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.util.ClassUtils;

/** Comes before Boot's task execution, which gives its executor to an {@link AsyncConfigurer} that names none. */
@AutoConfiguration(beforeName = "org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration")
@ConditionalOnBooleanProperty(name = "handled.enabled", matchIfMissing = true)
@ConditionalOnBooleanProperty("handled.tasks.enabled")
final class HandledTasksAutoConfiguration {

    @Bean
    @ConditionalOnMissingBean
    AsyncConfigurer handledAsyncFailures(BeanFactory beans) {
        TaskFailureReporter failures = new TaskFailureReporter(beans);
        return new AsyncConfigurer() {
            @Override
            public AsyncUncaughtExceptionHandler getAsyncUncaughtExceptionHandler() {
                return (failure, method, arguments) ->
                        failures.report(failure, "@Async " + ClassUtils.getQualifiedMethodName(method));
            }
        };
    }

    @Bean
    SchedulingConfigurer handledScheduledFailures(BeanFactory beans) {
        return registrar -> registrar.setTaskScheduler(
                new ReportingTaskScheduler(Objects.requireNonNull(registrar.getScheduler()), beans));
    }
}
