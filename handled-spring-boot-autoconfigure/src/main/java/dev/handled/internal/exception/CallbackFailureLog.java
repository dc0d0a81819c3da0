package dev.handled.internal.exception;

import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Logs a failure in an application callback only the first time, so that repeated failures do not flood the log. */
public final class CallbackFailureLog {

    private static final ClassValue<AtomicBoolean> BY_CLASS = new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
            return new AtomicBoolean();
        }
    };

    private CallbackFailureLog() {}

    public static AtomicBoolean reportedFor(Object error) {
        return BY_CLASS.get(error instanceof Class<?> type ? type : error.getClass());
    }

    public static void report(AtomicBoolean reported, String culprit, Throwable fault) {
        if (!reported.compareAndSet(false, true)) {
            return;
        }
        Log log = LogFactory.getLog("dev.handled.HandleRegistry");
        String message = culprit + " failed and was skipped. This is logged once.";
        try {
            log.warn(message, fault);
        } catch (RuntimeException unprintable) {
            log.warn(message + " It threw " + fault.getClass().getName());
        }
    }
}
