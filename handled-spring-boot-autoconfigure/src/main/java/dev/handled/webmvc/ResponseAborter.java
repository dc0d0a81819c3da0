package dev.handled.webmvc;

import jakarta.servlet.ServletException;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.Field;
import org.apache.catalina.connector.Response;
import org.apache.catalina.connector.ResponseFacade;
import org.apache.coyote.ActionCode;

/**
 * Ends a committed response without its closing chunk. The servlet API can do that only by throwing, upon which the
 * container logs the failure again and Tomcat appends the error page.
 */
final class ResponseAborter {

    private ResponseAborter() {}

    static void abortConnection(HttpServletResponse response) {
        ServletResponse raw = response;
        while (raw instanceof ServletResponseWrapper wrapper) {
            raw = wrapper.getResponse();
        }

        String type = raw.getClass().getName();
        try {
            raw.flushBuffer();
            if (type.startsWith("org.eclipse.jetty.")) {
                ((HttpServletResponse) raw).sendError(-1);
                return;
            }
        } catch (IOException disconnected) {
            return;
        }
        if (!type.equals("org.apache.catalina.connector.ResponseFacade") || !Tomcat.closeNow(raw)) {
            throw new AbortedResponseException();
        }
    }

    /** Whether this exception is aborting a response. The dispatcher may have wrapped it. */
    static boolean isAbort(Throwable failure) {
        return failure instanceof AbortedResponseException
                || (failure instanceof ServletException && failure.getCause() instanceof AbortedResponseException);
    }

    /** Thrown to a container that offers no other way to abort. The failure itself has been logged. */
    private static final class AbortedResponseException extends IllegalStateException {

        private static final long serialVersionUID = 1L;

        AbortedResponseException() {
            super("The response failed after it was committed");
        }
    }

    /** Loaded only on Tomcat. */
    private static final class Tomcat {

        static boolean closeNow(ServletResponse facade) {
            try {
                Field field = ResponseFacade.class.getDeclaredField("response");
                field.setAccessible(true);
                Response catalina = (Response) field.get(facade);
                org.apache.coyote.Response response = catalina.getCoyoteResponse();
                if (response.getRequest().protocol().equals("HTTP/2.0")) {
                    closeWithoutEnding(response);
                }
                response.action(ActionCode.CLOSE_NOW, null);
                if (catalina.getRequest().getAsyncContextInternal() != null) {
                    response.resetError(); // or Tomcat would complete the request twice
                }
                return true;
            } catch (ReflectiveOperationException | RuntimeException | LinkageError sealed) {
                return false;
            }
        }

        /**
         * Tomcat ends an HTTP/2 stream normally before it resets it, and clients then ignore the reset. A stream with
         * trailers is ended by those, so trailers that fail leave it open for the reset.
         */
        private static void closeWithoutEnding(org.apache.coyote.Response response) {
            try {
                response.setTrailerFields(() -> {
                    throw new AbortedResponseException();
                });
                response.action(ActionCode.CLOSE, null);
            } catch (IllegalStateException closed) {
                // The output is closed now, or was already, so Tomcat cannot end the stream normally.
            }
        }
    }
}
