package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.property.ErrorKind;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PessimisticLockException;
import jakarta.persistence.QueryTimeoutException;

/** JPA's own exceptions, as an entity manager throws them outside a repository. */
final class JpaErrors {

    private JpaErrors() {}

    static Handle<ErrorKind> handle() {
        return Handle.on(PersistenceException.class, error -> {
            if (error instanceof OptimisticLockException
                    || error instanceof PessimisticLockException
                    || error instanceof LockTimeoutException) {
                return ErrorKind.CONFLICT;
            }
            return error instanceof QueryTimeoutException ? ErrorKind.TIMEOUT : null;
        });
    }
}
