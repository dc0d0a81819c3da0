package dev.handled.webmvc;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** The writing of an answer that has been decided, logged and counted. */
@FunctionalInterface
interface PreparedResponse {

    void to(HttpServletRequest request, HttpServletResponse response) throws IOException;

    /** For a filter that caught the failure, after which nobody else would complete an asynchronous request. */
    default void andComplete(HttpServletRequest request, HttpServletResponse response) throws IOException {
        boolean async = request.isAsyncStarted(); // Jetty says so of any request that was broken off
        to(request, response);
        if (async && request.isAsyncStarted()) {
            request.getAsyncContext().complete();
        }
    }
}
