package dev.handled.webmvc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.handled.testing.Answer;
import dev.handled.testing.App;
import dev.handled.testing.Apps;
import dev.handled.testing.Failures;
import dev.handled.testing.Stack;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;

/** Failures that exist only in a servlet container. */
class ServletFailuresTest {

    @AutoClose
    private static final Apps APPS = new Apps(
            Failures.class,
            More.class,
            "spring.servlet.multipart.max-file-size=1KB",
            "server.tomcat.relaxed-path-chars=|");

    @RestController
    static class More {

        @PostMapping("/upload")
        String upload(@RequestParam MultipartFile file) {
            return "stored";
        }

        @PostMapping("/parts")
        int parts(HttpServletRequest request) throws Exception {
            return request.getParts().size();
        }

        @GetMapping("/retired")
        @ResponseStatus(code = HttpStatus.GONE, reason = "Use /v2")
        void retired() {}

        @GetMapping("/search")
        String search(@RequestParam String q) {
            return "found";
        }

        @GetMapping("/forward")
        void forward(HttpServletRequest request, HttpServletResponse response) throws Exception {
            request.getRequestDispatcher("/controller/missing").forward(request, response);
        }

        @GetMapping("/include")
        void include(@RequestParam String part, HttpServletRequest request, HttpServletResponse response)
                throws Exception {
            response.getOutputStream().print("page");
            request.getRequestDispatcher(part).include(request, response);
        }

        @GetMapping("/refuse")
        void refuse(HttpServletResponse response) throws IOException {
            response.sendError(404);
        }

        @GetMapping("/writer")
        void writer(HttpServletResponse response) throws IOException {
            response.addHeader("Set-Cookie", "a=1");
            response.addHeader("Set-Cookie", "b=2");
            response.setContentType("text/csv;charset=UTF-16");
            response.getWriter().write("secret");
            throw new Failures.OrderMissing();
        }

        /** Ahead of ours, so that only the container's error dispatch is left to answer. */
        @Bean
        FilterRegistrationBean<Filter> earliest() {
            FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>((request, response, chain) -> {
                if (((HttpServletRequest) request).getRequestURI().endsWith("/quota")) {
                    throw new ServletException(new Failures.QuotaException());
                }
                ((HttpServletResponse) response).sendError(403, "secret");
            });
            registration.addUrlPatterns("/early/*");
            registration.setOrder(Ordered.HIGHEST_PRECEDENCE);
            return registration;
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void sendErrorKeepsItsStatusAndWaitButNotItsMessage(Stack stack) {
        Answer answer = APPS.on(stack).get("/send-error/429").isProblem(429, "too_many_requests");

        assertThat(answer.stableBody())
                .isEqualTo(
                        "{'title':'Too Many Requests','status':429,'instance':'/send-error/429','code':'too_many_requests','retryable':true,'retryAfter':12}");
        assertThat(answer.header("Retry-After")).containsExactly("12");
        assertThat(APPS.on(stack)
                        .get("/retired")
                        .isProblem(410, "gone")
                        .json()
                        .path("detail")
                        .asString())
                .isEqualTo("Use /v2");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void theErrorDispatchAndAForwardShowTheOriginalPath(Stack stack) {
        App app = APPS.on(stack);

        assertThat(app.get("/early/quota").isProblem(429, "rate_limited").stableBody())
                .contains("'instance':'/early/quota'", "'retryAfter':30");
        assertThat(app.send("PUT", "/early/other", "")
                        .isProblem(403, "forbidden")
                        .stableBody())
                .contains("'instance':'/early/other'")
                .doesNotContain("secret");
        assertThat(app.get("/forward").isProblem(404, "order_missing").stableBody())
                .contains("'instance':'/forward'");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void anAsyncTimeoutIsA503(Stack stack) {
        APPS.on(stack).get("/deferred/never").isProblem(503, "service_unavailable");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void badUploadsAreTheClientsFaultAndSpoilNoLaterRequest(Stack stack) {
        for (int round = 0; round < 30; round++) {
            sendBadUploads(APPS.on(stack));
        }
    }

    @Test
    void onTomcatPartsOfABodyThatHasNoneAreA415() {
        APPS.on(Stack.TOMCAT).post("/parts", "{}").isProblem(415, "unsupported_media_type");
    }

    private static void sendBadUploads(App app) {
        String part = "--b\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"f\"\r\n\r\n%s";
        String[] type = {"Content-Type", "multipart/form-data; boundary=b"};

        app.send("POST", "/upload", part.formatted("file", "x".repeat(5_000)) + "\r\n--b--\r\n", type)
                .isProblem(413, "content_too_large");
        assertThat(app.send("POST", "/upload", part.formatted("other", "x") + "\r\n--b--\r\n", type)
                        .isProblem(400, "invalid_input")
                        .stableBody())
                .contains("{'parameter':'file','code':'required'");
        assertThat(app.send("POST", "/upload", part.formatted("file", "cut off"), type)
                        .status())
                .isEqualTo(400);
        app.post("/upload", "{}").isProblem(400, "invalid_input");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void aQueryThatTheServerCannotDecodeStaysA400(Stack stack) throws IOException {
        assertThat(APPS.on(stack).raw("GET /search?q=%zz HTTP/1.0\r\n\r\n"))
                .contains(" 400 ", "application/problem+json")
                .doesNotContain("%zz");
    }

    @Test
    void jettySaysWhenItWillDropAConnectionWhoseBodyWasNotRead() throws IOException {
        assertThat(APPS.on(Stack.JETTY)
                        .raw("POST /filter/quota HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000\r\n\r\nhalf"))
                .contains(" 429 ", "Connection: close");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void anIncludedPartFailsTheWholePageAndCannotSendAnError(Stack stack) {
        APPS.on(stack).get("/include?part=/controller/missing").isProblem(404, "order_missing");
        APPS.on(stack).get("/include?part=/result/missing").isProblem(404, "order_missing");
        assertThat(APPS.on(stack).get("/include?part=/refuse"))
                .extracting(Answer::status, Answer::body)
                .containsExactly(200, "page");
    }

    @Test
    void aPathThatIsNoUriIsEncoded() throws IOException {
        assertThat(APPS.on(Stack.TOMCAT).raw("GET /a|b HTTP/1.0\r\n\r\n")).contains(" 404 ", "\"instance\":\"/a%7Cb\"");
    }

    @ParameterizedTest
    @EnumSource(names = {"TOMCAT", "JETTY"})
    void aWriterInUseIsTakenBackAndTheHeadersStay(Stack stack) {
        Answer answer = APPS.on(stack).get("/writer").isProblem(404, "order_missing");

        assertThat(answer.header("Set-Cookie")).containsExactly("a=1", "b=2");
    }
}
