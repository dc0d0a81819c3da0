package dev.handled.internal.exception;

/** Added as a suppressed exception to a failure that this service has retried, so that its callers do not retry it again. */
public class AlreadyRetried extends RuntimeException {

    private static final long serialVersionUID = 1L;

    protected AlreadyRetried(String message) {
        super(message, null, false, false);
    }

    public static void mark(Throwable failure) {
        if (!isOn(failure)) {
            failure.addSuppressed(new AlreadyRetried("No retries are left"));
        }
    }

    /** Looks at this exception alone, not at its causes. */
    public static boolean isOn(Throwable failure) {
        for (Throwable suppressed : failure.getSuppressed()) {
            if (suppressed instanceof AlreadyRetried) {
                return true;
            }
        }
        return false;
    }
}
