package dev.handled.retry;

import java.time.Duration;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.transaction.reactive.TransactionContext;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;
import reactor.util.context.ContextView;

/**
 * Limits the delays inside a transaction, which holds a pooled connection and its locks meanwhile. All its calls together may
 * wait for one second, and none past its deadline, after which a write would go out for a transaction that rolls back.
 */
final class TransactionDelayLimits {

    private static final boolean PRESENT = ClassUtils.isPresent(
            "org.springframework.transaction.interceptor.TransactionInterceptor",
            TransactionDelayLimits.class.getClassLoader());

    private TransactionDelayLimits() {}

    static DelayLimit ofCurrentThread() {
        return PRESENT ? Blocking.current() : DelayLimit.NONE;
    }

    static DelayLimit ofReactorContext(ContextView context) {
        return PRESENT ? Reactive.current(context) : DelayLimit.NONE;
    }

    /** Kept among the transaction's synchronizations, so that it ends, and is suspended, with the transaction. */
    private static class Allowance {

        private final DelayAllowance left = new DelayAllowance(Duration.ofSeconds(1));

        @SuppressWarnings("JavaUtilDate") // Spring's deadline is one
        DelayLimit within(Collection<Object> resources) {
            long deadline = resources.stream()
                    .flatMap(resource -> Stream.ofNullable(
                            resource instanceof ResourceHolderSupport holder ? holder.getDeadline() : null))
                    .mapToLong(Date::getTime)
                    .min()
                    .orElse(Long.MAX_VALUE);
            return delay -> delay.toMillis() < deadline - System.currentTimeMillis() && left.tryWait(delay);
        }

        static <S> Allowance registered(List<S> synchronizations, Supplier<S> create, Consumer<S> register) {
            S found = synchronizations.stream()
                    .filter(Allowance.class::isInstance)
                    .findFirst()
                    .orElseGet(() -> {
                        S created = create.get();
                        register.accept(created);
                        return created;
                    });
            return (Allowance) found;
        }
    }

    private static final class Blocking extends Allowance implements TransactionSynchronization {

        static DelayLimit current() {
            if (!TransactionSynchronizationManager.isActualTransactionActive()) {
                return DelayLimit.NONE;
            }
            Allowance allowance = TransactionSynchronizationManager.isSynchronizationActive()
                    ? registered(
                            TransactionSynchronizationManager.getSynchronizations(),
                            Blocking::new,
                            TransactionSynchronizationManager::registerSynchronization)
                    : new Blocking();
            return allowance.within(
                    TransactionSynchronizationManager.getResourceMap().values());
        }
    }

    private static final class Reactive extends Allowance
            implements org.springframework.transaction.reactive.TransactionSynchronization {

        static DelayLimit current(ContextView context) {
            TransactionContext transaction = context.getOrDefault(TransactionContext.class, null);
            if (transaction == null || !transaction.isActualTransactionActive()) {
                return DelayLimit.NONE;
            }
            var manager = new org.springframework.transaction.reactive.TransactionSynchronizationManager(transaction);
            // The calls of one reactive transaction may start on several threads at once.
            synchronized (transaction) {
                Allowance allowance = manager.isSynchronizationActive()
                        ? registered(manager.getSynchronizations(), Reactive::new, manager::registerSynchronization)
                        : new Reactive();
                return allowance.within(transaction.getResources().values());
            }
        }
    }
}
