package dev.handled.server;

import dev.handled.http.ProblemRenderer;
import dev.handled.http.ProblemResponse;
import java.nio.ByteBuffer;
import java.util.Set;
import java.util.function.Supplier;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.springframework.boot.jetty.ConfigurableJettyWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;

/** Sends a problem in place of Jetty's own page, unless the application has an error handler of its own on the server. */
record JettyErrorCustomizer(Supplier<ProblemRenderer> renderer)
        implements WebServerFactoryCustomizer<ConfigurableJettyWebServerFactory> {

    /** The placeholder paths that Jetty substitutes for a request target that it could not parse. */
    private static final Set<String> PLACEHOLDER_PATHS = Set.of("/badMessage", "/badURI", "/badRequest");

    @Override
    public void customize(ConfigurableJettyWebServerFactory factory) {
        factory.addServerCustomizers(server -> {
            if (server.getErrorHandler() == null) {
                server.setErrorHandler(new Report(renderer));
            }
        });
    }

    private static final class Report extends ErrorHandler {

        private final Supplier<ProblemRenderer> renderer;

        Report(Supplier<ProblemRenderer> renderer) {
            this.renderer = renderer;
        }

        @Override
        public boolean handle(Request request, Response response, Callback callback) throws Exception {
            Object thrown = request.getAttribute(ERROR_EXCEPTION);
            int status = thrown instanceof HttpException refused ? refused.getCode() : response.getStatus();
            if (status < 400 || status == 500) {
                return super.handle(request, response, callback);
            }
            String path = request.getHttpURI().getPath();
            ProblemResponse problem = RejectedRequest.of(
                            request.getMethod(),
                            request.isSecure(),
                            Request.getLocalAddr(request) + ":" + Request.getLocalPort(request),
                            path == null || PLACEHOLDER_PATHS.contains(path)
                                    ? null
                                    : request.getHttpURI().getPathQuery(),
                            request.getHeaders()::get)
                    .answer(status, renderer.get());
            response.setStatus(status);
            problem.addHeaders(response.getHeaders()::put);
            response.getHeaders()
                    .put(HttpHeader.CONTENT_TYPE, problem.contentType().toString());
            response.write(true, ByteBuffer.wrap(problem.body()), callback);
            return true;
        }
    }
}
