package dev.handled.internal.exception;

import java.util.Set;

/** Added as a suppressed exception to the failure of an HTTP request that does no harm if it is sent twice. */
public final class IdempotentCall extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private static final Set<String> READS = Set.of("GET", "HEAD", "OPTIONS", "TRACE", "QUERY");

    private IdempotentCall() {
        super("The request's method is idempotent", null, false, false);
    }

    public static boolean isRead(String method) {
        return READS.contains(method);
    }

    public static boolean isMethod(String method) {
        return isRead(method) || method.equals("PUT") || method.equals("DELETE");
    }

    public static void mark(Throwable failure) {
        if (!isOn(failure)) {
            failure.addSuppressed(new IdempotentCall());
        }
    }

    /** Looks at this exception alone, not at its causes. */
    public static boolean isOn(Throwable failure) {
        for (Throwable suppressed : failure.getSuppressed()) {
            if (suppressed instanceof IdempotentCall) {
                return true;
            }
        }
        return false;
    }
}
