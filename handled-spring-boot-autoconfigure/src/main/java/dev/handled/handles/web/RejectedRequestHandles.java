package dev.handled.handles.web;

import dev.handled.Handle;
import java.util.Optional;
import org.apache.coyote.BadRequestException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.apache.tomcat.util.http.fileupload.impl.InvalidContentTypeException;
import org.eclipse.jetty.http.HttpException;
import org.springframework.http.HttpStatusCode;
import org.springframework.security.web.firewall.RequestRejectedException;
import org.springframework.security.web.server.firewall.ServerExchangeRejectedException;

/**
 * Maps the exceptions that a server or Spring Security's firewall throws only when the application reads a malformed
 * request. Each keeps the 4xx status that it would get if it propagated.
 */
final class RejectedRequestHandles {

    private RejectedRequestHandles() {}

    private static Optional<HttpStatusCode> clientFault(int status) {
        return status >= 400 && status < 500 ? Optional.of(HttpStatusCode.valueOf(status)) : Optional.empty();
    }

    static final class Tomcat implements Handle<HttpStatusCode> {

        @Override
        public Optional<HttpStatusCode> handle(Throwable error) {
            if (error instanceof InvalidContentTypeException) {
                return clientFault(415);
            }
            return clientFault(
                    error instanceof InvalidParameterException invalid
                            ? invalid.getErrorCode()
                            : error instanceof BadRequestException ? 400 : 0);
        }
    }

    static final class Jetty implements Handle<HttpStatusCode> {

        @Override
        public Optional<HttpStatusCode> handle(Throwable error) {
            return clientFault(error instanceof HttpException rejected ? rejected.getCode() : 0);
        }
    }

    static final class Firewall implements Handle<HttpStatusCode> {

        @Override
        public Optional<HttpStatusCode> handle(Throwable error) {
            return clientFault(
                    error instanceof RequestRejectedException || error instanceof ServerExchangeRejectedException
                            ? 400
                            : 0);
        }
    }
}
