package dev.handled.handles.data;

import dev.handled.Handle;
import dev.handled.property.Problem;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PessimisticLockException;
import jakarta.persistence.QueryTimeoutException;
import java.util.Locale;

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
            // Hibernate has no type of its own for a transaction that is past its deadline.
            boolean late = error.getClass().getName().equals("org.hibernate.TransactionException")
                    && String.valueOf(error.getMessage())
                            .toLowerCase(Locale.ROOT)
                            .contains("timeout expired");
            return late || error instanceof QueryTimeoutException ? DatabaseProblems.TIMED_OUT : null;
        });
    }
}
