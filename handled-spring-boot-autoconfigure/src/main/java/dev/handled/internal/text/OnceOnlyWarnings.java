package dev.handled.internal.text;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Logs each distinct failure to build a response body once, up to a fixed number of distinct failures. */
public final class OnceOnlyWarnings {

    static final String LOGGER = "dev.handled.http.ProblemRenderer";

    private static final int LIMIT = 100;

    private final Set<String> logged = ConcurrentHashMap.newKeySet();

    public void once(String message, @Nullable Throwable fault) {
        if (logged.size() < LIMIT && logged.add(message)) {
            LogFactory.getLog(LOGGER).warn(message + ". This is logged once.", fault);
        }
    }
}
