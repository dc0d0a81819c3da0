package dev.handled.tasks;

import dev.handled.outcome.OutcomeResolver;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.function.SingletonSupplier;

/** Logs and counts a task's failure. */
final class TaskFailureReporter {

    private final Supplier<OutcomeResolver> resolver;

    /** Spring creates an {@code AsyncConfigurer} early, so the resolver is looked up at the first failure. */
    TaskFailureReporter(BeanFactory beans) {
        this.resolver = SingletonSupplier.of(() -> beans.getBean(OutcomeResolver.class));
    }

    void report(Throwable failure, String task) {
        resolver.get().reportUnseen(resolver.get().resolve(failure), () -> task);
    }
}
