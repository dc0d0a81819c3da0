package dev.handled.kafka;

import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.TransactionTimedOutException;

/** Follows the transactions of each thread, to tell a connection that was lost before the commit from one lost during it. */
final class TransactionTracker implements TransactionExecutionListener {

    private enum Phase {
        COMMITTING,
        ROLLED_BACK
    }

    @SuppressWarnings("ThreadLocalUsage") // one for each application, whose consumer threads end with it
    private final ThreadLocal<@Nullable Phase> last = new ThreadLocal<>();

    @Override
    public void beforeBegin(TransactionExecution transaction) {
        reset();
    }

    @Override
    public void beforeRollback(TransactionExecution transaction) {
        last.set(Phase.ROLLED_BACK);
    }

    @Override
    public void beforeCommit(TransactionExecution transaction) {
        last.set(Phase.COMMITTING);
    }

    @Override
    public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
        if (failure == null) {
            reset();
        }
    }

    void reset() {
        last.set(null);
    }

    /** Whether these exceptions are a database's, and this thread's last transaction ended before its commit was sent. */
    boolean endedBeforeCommit(List<Throwable> exceptions) {
        Phase phase = last.get();
        reset();
        if (phase == Phase.COMMITTING) {
            return exceptions.stream().anyMatch(TransactionTracker::isFailedFlush);
        }
        return phase == Phase.ROLLED_BACK
                && exceptions.stream()
                        .anyMatch(exception ->
                                exception instanceof SQLException || exception instanceof TransactionTimedOutException);
    }

    /** JPA runs its pending statements as a part of the commit. Hibernate has another type for the failure of the commit itself. */
    private static boolean isFailedFlush(Throwable exception) {
        return Stream.<Class<?>>iterate(exception.getClass(), Objects::nonNull, Class::getSuperclass)
                .anyMatch(type -> type.getName().equals("org.hibernate.JDBCException"));
    }
}
