package dev.handled.faults;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.slf4j.LoggerFactory;

/** Runs a peer of the code under test. */
final class Background {

    private Background() {}

    /** A peer ends with an exception when its socket is closed, which is no finding. */
    static void run(ThrowingCallable peer) {
        Thread thread = new Thread(() -> {
            try {
                peer.call();
            } catch (Throwable ended) {
                LoggerFactory.getLogger(Background.class).debug("A peer ended", ended);
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
