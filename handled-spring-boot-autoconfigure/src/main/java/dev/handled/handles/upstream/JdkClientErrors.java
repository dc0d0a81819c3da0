package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.property.Problem;
import java.io.IOException;

/**
 * The JDK's HttpClient, which throws only if it gets no response. Its module may be absent, so classes are matched by
 * name.
 */
final class JdkClientErrors {

    private JdkClientErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(IOException.class, error -> isFromClient(error) ? UpstreamRule.noReply(error) : null);
    }

    private static boolean isFromClient(IOException error) {
        if (error.getClass().getName().startsWith("java.net.http.")) {
            return true;
        }
        // Any other socket or file throws these types too.
        StackTraceElement[] frames = error.getStackTrace();
        return frames.length > 0 && frames[0].getClassName().startsWith("jdk.internal.net.http.");
    }
}
