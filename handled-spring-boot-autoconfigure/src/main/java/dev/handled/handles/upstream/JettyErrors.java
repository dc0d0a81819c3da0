package dev.handled.handles.upstream;

import dev.handled.Handle;
import dev.handled.property.Problem;
import org.eclipse.jetty.client.HttpResponseException;

/** Jetty's client, whose exception for a reply that breaks the protocol a RestClient does not wrap. */
final class JettyErrors {

    private JettyErrors() {}

    static Handle<Problem> handle() {
        return Handle.on(HttpResponseException.class, UpstreamRule::noReply);
    }
}
