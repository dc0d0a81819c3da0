package dev.handled.handles.data;

import com.mongodb.ErrorCategory;
import com.mongodb.MongoException;
import com.mongodb.MongoSecurityException;
import com.mongodb.MongoSocketException;
import com.mongodb.MongoSocketOpenException;
import com.mongodb.MongoTimeoutException;
import dev.handled.Handle;
import dev.handled.property.Problem;
import org.jspecify.annotations.Nullable;

/** Maps the exceptions of the MongoDB driver. */
final class MongoErrors {

    private static final int WRITE_CONFLICT = 112;

    private MongoErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(MongoException.class, MongoErrors::problem);
    }

    private static @Nullable Problem problem(MongoException error) {
        if (error instanceof MongoSecurityException) {
            return error.getCause() instanceof MongoSocketException
                    ? DatabaseProblems.NO_CONNECTION
                    : DatabaseProblems.OUR_SETTINGS;
        }
        if (error.getCode() == WRITE_CONFLICT) {
            return DatabaseProblems.CONFLICT;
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
        return switch (ErrorCategory.fromErrorCode(error.getCode())) {
            case DUPLICATE_KEY -> DatabaseProblems.DUPLICATE;
            case EXECUTION_TIMEOUT -> DatabaseProblems.TIMED_OUT;
            default -> null;
        };
    }
}
