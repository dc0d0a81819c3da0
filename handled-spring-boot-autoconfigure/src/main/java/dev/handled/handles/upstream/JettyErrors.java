package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.property.Problem;
import org.eclipse.jetty.client.HttpResponseException;

/**
 * Jetty's client. A RestClient does not wrap the exception that Jetty throws for a response that violates the protocol.
 */
final class JettyErrors {

    private JettyErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(HttpResponseException.class, UpstreamRule::noReply);
    }
}
