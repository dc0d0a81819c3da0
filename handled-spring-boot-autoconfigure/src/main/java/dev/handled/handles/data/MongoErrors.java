package dev.handled.handles.data;

import com.mongodb.ErrorCategory;
import com.mongodb.MongoBulkWriteException;
import com.mongodb.MongoException;
import com.mongodb.MongoSecurityException;
import com.mongodb.MongoSocketException;
import com.mongodb.MongoSocketOpenException;
import com.mongodb.MongoTimeoutException;
import com.mongodb.MongoWriteConcernException;
import com.mongodb.bulk.BulkWriteResult;
import dev.handled.Handle;
import dev.handled.property.Effect;
import dev.handled.property.Problem;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Maps the exceptions of the MongoDB driver. */
final class MongoErrors {

    /** A write conflict, a lock timeout, and a transaction that the server has aborted. */
    private static final Set<Integer> CONFLICTS = Set.of(112, 24, 251);

    /** The server is not the primary, and so has refused the operation. */
    private static final Set<Integer> NOT_PRIMARY = Set.of(10107, 13435, 13436);

    /** The server stepped down or shut down during the operation, of which a part may have been applied. */
    private static final Set<Integer> INTERRUPTED = Set.of(11600, 11602, 189, 91);

    private static final int WRITE_CONCERN_TIMEOUT = 64;

    private MongoErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(MongoException.class, MongoErrors::problem);
    }

    private static @Nullable Problem problem(MongoException error) {
        if (error.hasErrorLabel(MongoException.UNKNOWN_TRANSACTION_COMMIT_RESULT_LABEL)) {
            return DatabaseProblems.CONNECTION_LOST; // whatever became of the driver's second try
        }
        if (error instanceof MongoWriteConcernException) {
            return unconfirmed(error.getCode());
        }
        if (error instanceof MongoBulkWriteException bulk) {
            return ofBulk(bulk);
        }
        if (error instanceof MongoSecurityException) {
            return error.getCause() instanceof MongoSocketException
                    ? DatabaseProblems.NO_CONNECTION
                    : DatabaseProblems.OUR_SETTINGS;
        }

        if (error instanceof MongoSocketException) {
            return DatabaseProblems.ofConnection(error, error instanceof MongoSocketOpenException);
        }
        if (error instanceof MongoTimeoutException) {
            // MongoTimeoutException means that no server or connection was found; its subclass means that an operation
            // timed out.
            return error.getClass() == MongoTimeoutException.class
                    ? DatabaseProblems.NO_CONNECTION
                    : DatabaseProblems.TIMED_OUT;
        }
        return ofCode(error.getCode());
    }

    /** The write is stored on the primary, but not known to be on enough members. */
    private static Problem unconfirmed(int code) {
        return code == WRITE_CONCERN_TIMEOUT ? DatabaseProblems.TIMED_OUT : DatabaseProblems.CONNECTION_LOST;
    }

    private static @Nullable Problem ofBulk(MongoBulkWriteException error) {
        if (error.getWriteConcernError() != null) {
            return unconfirmed(error.getWriteConcernError().getCode());
        }
        List<@Nullable Problem> each = error.getWriteErrors().stream()
                .<@Nullable Problem>map(write -> ofCode(write.getCode()))
                .distinct()
                .toList();
        Problem problem = each.size() == 1 ? each.get(0) : null;
        BulkWriteResult done = error.getWriteResult();
        if (problem == null
                || (done.wasAcknowledged()
                        && done.getInsertedCount()
                                        + done.getModifiedCount()
                                        + done.getDeletedCount()
                                        + done.getUpserts().size()
                                == 0)) {
            return problem;
        }
        return problem.equals(DatabaseProblems.NO_CONNECTION)
                ? DatabaseProblems.CONNECTION_LOST
                : problem.with(Effect.UNKNOWN);
    }

    private static @Nullable Problem ofCode(int code) {
        if (CONFLICTS.contains(code)) {
            return DatabaseProblems.CONFLICT;
        }
        if (NOT_PRIMARY.contains(code)) {
            return DatabaseProblems.NO_CONNECTION;
        }
        if (INTERRUPTED.contains(code)) {
            return DatabaseProblems.CONNECTION_LOST;
        }
        return switch (ErrorCategory.fromErrorCode(code)) {
            case DUPLICATE_KEY -> DatabaseProblems.DUPLICATE;
            case EXECUTION_TIMEOUT -> DatabaseProblems.TIMED_OUT;
            default -> null;
        };
    }
}
