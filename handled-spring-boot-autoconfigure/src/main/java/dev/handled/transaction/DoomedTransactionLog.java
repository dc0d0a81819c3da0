package dev.handled.transaction;

import java.lang.reflect.Method;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.util.ClassUtils;

/** Names the method whose {@code Err} marked a joined transaction for rollback, which Spring's own exception does not. */
final class DoomedTransactionLog {

    private static final Log LOG = LogFactory.getLog("dev.handled.transactions");
    private static final Set<Integer> JOINING = Set.of(
            TransactionDefinition.PROPAGATION_REQUIRED,
            TransactionDefinition.PROPAGATION_SUPPORTS,
            TransactionDefinition.PROPAGATION_MANDATORY);
    private static final ThreadLocal<@Nullable Method> CULPRIT = new ThreadLocal<>();

    private final Set<Method> noted = ConcurrentHashMap.newKeySet();

    /** Logs once for each method, since passing the {@code Err} on is ordinary. That also serves a {@code TransactionTemplate}. */
    void note(Method method, @Nullable TransactionAttribute attribute) {
        if (attribute == null || !JOINING.contains(attribute.getPropagationBehavior())) {
            return;
        }
        if (CULPRIT.get() == null) {
            CULPRIT.set(method);
        }
        if (noted.add(method)) {
            LOG.info(
                    ClassUtils.getQualifiedMethodName(method)
                            + " returned an Err inside its caller's transaction, which can now only roll back. This is logged once.");
        }
    }

    /** Called where this method's commit has turned into a rollback. */
    void explain(Method outer) {
        Method culprit = CULPRIT.get();
        if (culprit != null) {
            LOG.warn(
                    "The transaction of " + ClassUtils.getQualifiedMethodName(outer) + " was rolled back, because "
                            + ClassUtils.getQualifiedMethodName(culprit)
                            + " returned an Err. To recover from it, make that method readOnly if it writes nothing, or give it a transaction of its own.");
        }
    }

    void forget() {
        CULPRIT.set(null);
    }
}
