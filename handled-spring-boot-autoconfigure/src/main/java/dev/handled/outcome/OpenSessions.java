package dev.handled.outcome;

import dev.handled.internal.exception.OptionalTypes;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/**
 * Hides the request's open-in-view {@code EntityManager} from a listener. The listener's own transaction would
 * otherwise flush the changes that the failed request made to its entities.
 */
final class OpenSessions {

    private static final boolean TRANSACTIONS = ClassUtils.isPresent(
            "org.springframework.transaction.interceptor.TransactionInterceptor", OpenSessions.class.getClassLoader());
    private static final Predicate<Class<?>> SESSION =
            OptionalTypes.extending("org.springframework.orm.jpa.EntityManagerHolder");

    private OpenSessions() {}

    static void runWithout(Runnable action) {
        if (!TRANSACTIONS || TransactionSynchronizationManager.isActualTransactionActive()) {
            action.run();
            return;
        }
        Map<Object, Object> sessions = new HashMap<>(TransactionSynchronizationManager.getResourceMap());
        sessions.values().removeIf(resource -> !SESSION.test(resource.getClass()));
        sessions.keySet().forEach(TransactionSynchronizationManager::unbindResource);
        try {
            action.run();
        } finally {
            sessions.forEach(TransactionSynchronizationManager::bindResource);
        }
    }
}
