package dev.handled.webmvc;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** A response that has been decided, logged and counted, but not yet written. */
@FunctionalInterface
interface PreparedResponse {

    void to(HttpServletRequest request, HttpServletResponse response) throws IOException;

    /** Also completes an asynchronous request, which nothing else would do once a filter has caught the failure. */
    default void andComplete(HttpServletRequest request, HttpServletResponse response) throws IOException {
        boolean async = request.isAsyncStarted(); // read first: on Jetty it is true for any aborted request
        to(request, response);
        if (async && request.isAsyncStarted()) {
            request.getAsyncContext().complete();
        }
    }
}
