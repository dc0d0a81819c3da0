package dev.handled.kafka;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.kafka.support.KafkaUtils;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.util.ClassUtils;

/** Follows the transactions of each thread, to tell a connection that was lost before the commit from one lost during it. */
final class TransactionTracker implements TransactionExecutionListener {

    private enum Phase {
        COMMITTING,
        ROLLED_BACK
    }

    private static final boolean JDBC_PRESENT = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.ConnectionHolder", TransactionTracker.class.getClassLoader());

    /** In a shorter transaction, a check of the connection would cost much and remove little doubt. */
    private static final Duration CHECKED_FROM = Duration.ofMillis(10);

    private static final ThreadLocal<@Nullable Long> BEGAN = new ThreadLocal<>();

    @SuppressWarnings("ThreadLocalUsage") // one for each application, whose consumer threads end with it
    private final ThreadLocal<@Nullable Phase> last = new ThreadLocal<>();

    @Override
    public void beforeBegin(TransactionExecution transaction) {
        reset();
        if (JDBC_PRESENT && KafkaUtils.getConsumerGroupId() != null) {
            BEGAN.set(System.nanoTime());
        }
    }

    @Override
    public void beforeRollback(TransactionExecution transaction) {
        last.set(Phase.ROLLED_BACK);
    }

    @Override
    public void beforeCommit(TransactionExecution transaction) {
        Long began = BEGAN.get();
        if (began != null && System.nanoTime() - began >= CHECKED_FROM.toNanos() && BoundConnections.areLost()) {
            last.set(Phase.ROLLED_BACK);
            // A driver with failover may have reconnected during the check, and would commit an empty transaction.
            throw new DataAccessResourceFailureException(
                    "The database connection was lost before the commit",
                    new SQLException("The connection is not valid", "08006"));
        }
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
