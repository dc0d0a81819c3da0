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

/** Follows the transactions of each thread, to tell what a failed delivery has written to the database. */
final class TransactionTracker implements TransactionExecutionListener {

    /**
     * What is known of a failed delivery's transactions.
     *
     * @param committed whether one that may write was committed before the failure
     * @param rolledBack whether the failure is a database's, and its transaction ended before the commit was sent
     */
    record Writes(boolean committed, boolean rolledBack) {}

    private enum Phase {
        COMMITTING,
        /** The transaction is rolling back, or has no writes to commit. */
        NOTHING_COMMITTED
    }

    private static final boolean JDBC_PRESENT = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.ConnectionHolder", TransactionTracker.class.getClassLoader());

    /** In a shorter transaction, a check of the connection would cost much and remove little doubt. */
    private static final Duration CHECKED_FROM = Duration.ofMillis(10);

    private static final ThreadLocal<@Nullable Long> BEGAN = new ThreadLocal<>();

    @SuppressWarnings("ThreadLocalUsage") // one for each application, whose consumer threads end with it
    private final ThreadLocal<@Nullable Phase> last = new ThreadLocal<>();

    /** Whether the current delivery has committed. Null in a container with no {@link PollInterceptor}, where deliveries cannot be told apart. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<@Nullable Boolean> committed = new ThreadLocal<>();

    @Override
    public void beforeBegin(TransactionExecution transaction) {
        last.set(null);
        if (JDBC_PRESENT && KafkaUtils.getConsumerGroupId() != null) {
            BEGAN.set(System.nanoTime());
        }
    }

    @Override
    public void beforeRollback(TransactionExecution transaction) {
        if (last.get() != Phase.COMMITTING) { // an outer rollback does not undo an inner commit that was cut off
            last.set(Phase.NOTHING_COMMITTED);
        }
    }

    @Override
    public void beforeCommit(TransactionExecution transaction) {
        Long began = BEGAN.get();
        if (began != null && System.nanoTime() - began >= CHECKED_FROM.toNanos() && BoundConnections.areLost()) {
            last.set(Phase.NOTHING_COMMITTED);
            // A driver with failover may have reconnected during the check, and would commit an empty transaction.
            throw new DataAccessResourceFailureException(
                    "The database connection was lost before the commit",
                    new SQLException("The connection is not valid", "08006"));
        }
        last.set(commitsWrites(transaction) ? Phase.COMMITTING : Phase.NOTHING_COMMITTED);
    }

    @Override
    public void afterCommit(TransactionExecution transaction, @Nullable Throwable failure) {
        if (failure == null) {
            last.set(null);
            if (committed.get() != null && commitsWrites(transaction)) {
                committed.set(true);
            }
        }
    }

    /** The release of a savepoint is announced as a commit too. */
    private static boolean commitsWrites(TransactionExecution transaction) {
        return !transaction.isNested() && !transaction.isReadOnly();
    }

    void startDelivery() {
        last.set(null);
        committed.set(false);
    }

    /** Call this before a poll, so that a record that cannot be deserialized does not get the last delivery's commits. */
    void endDelivery() {
        committed.set(null);
    }

    Writes endFailedDelivery(List<Throwable> exceptions) {
        Writes writes = new Writes(Boolean.TRUE.equals(committed.get()), endedBeforeCommit(exceptions));
        last.set(null);
        committed.set(null);
        return writes;
    }

    private boolean endedBeforeCommit(List<Throwable> exceptions) {
        Phase phase = last.get();
        if (phase == Phase.COMMITTING) {
            return exceptions.stream().anyMatch(TransactionTracker::isFailedFlush);
        }
        return phase == Phase.NOTHING_COMMITTED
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
