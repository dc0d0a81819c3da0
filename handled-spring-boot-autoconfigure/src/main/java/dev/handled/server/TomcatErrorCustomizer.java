package dev.handled.server;

import dev.handled.http.ProblemRenderer;
import dev.handled.http.ProblemResponse;
import dev.handled.internal.adapter.ResponseDisposition;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.catalina.Container;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.Valve;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;

/**
 * Sends a problem in place of Tomcat's HTML error page, unless the application has customised the
 * {@code ErrorReportValve}.
 */
record TomcatErrorCustomizer(Supplier<ProblemRenderer> renderer)
        implements WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> {

    /**
     * Adds the valve after the host has started, because the host adds its own valve on start and the innermost valve
     * reports first.
     */
    @Override
    public void customize(ConfigurableTomcatWebServerFactory factory) {
        factory.addContextCustomizers(context -> {
            Container host = context.getParent();
            host.addLifecycleListener(event -> {
                if (Lifecycle.AFTER_START_EVENT.equals(event.getType())
                        && Arrays.stream(host.getPipeline().getValves())
                                .noneMatch(TomcatErrorCustomizer::isCustomReport)) {
                    host.getPipeline().addValve(new Report(renderer));
                }
            });
        });
    }

    private static boolean isCustomReport(Valve valve) {
        return valve instanceof ErrorReportValve report
                && (report.getClass() != ErrorReportValve.class
                        || IntStream.of(0, 400, 404)
                                .anyMatch(status -> report.getProperty("errorCode." + status) != null));
    }

    private static final class Report extends ErrorReportValve {

        private final Supplier<ProblemRenderer> renderer;

        Report(Supplier<ProblemRenderer> renderer) {
            this.renderer = renderer;
        }

        @Override
        protected void report(Request request, Response response, @Nullable Throwable thrown) {
            int status = response.getStatus();

            if (status < 400
                    || request.getAttribute(ResponseDisposition.ANSWERED) != null
                    || response.getContentWritten() > 0
                    || !response.setErrorReported()) {
                return;
            }
            ProblemResponse problem = RejectedRequest.of(
                            request.getMethod(),
                            request.isSecure(),
                            request.getLocalAddr() + ":" + request.getLocalPort(),
                            request.getRequestURI() != null && request.getQueryString() != null
                                    ? request.getRequestURI() + "?" + request.getQueryString()
                                    : request.getRequestURI(),
                            request::getHeader)
                    .answer(status, renderer.get());
            problem.addHeaders(response::setHeader);
            response.setContentType(problem.contentType().toString());
            response.setContentLength(problem.body().length);
            try {
                response.getOutputStream().write(problem.body());
                response.finishResponse();
            } catch (IOException | IllegalStateException gone) {
                // The client has disconnected.
            }
        }
    }
}
