package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.property.Problem;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PessimisticLockException;
import jakarta.persistence.QueryTimeoutException;

/** Maps JPA's exceptions, which an {@code EntityManager} throws untranslated outside a repository. */
final class JpaErrors {

    private JpaErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(PersistenceException.class, error -> {
            if (error instanceof OptimisticLockException
                    || error instanceof PessimisticLockException
                    || error instanceof LockTimeoutException) {
                return DatabaseProblems.CONFLICT;
            }
            return error instanceof QueryTimeoutException ? DatabaseProblems.TIMED_OUT : null;
        });
    }
}
