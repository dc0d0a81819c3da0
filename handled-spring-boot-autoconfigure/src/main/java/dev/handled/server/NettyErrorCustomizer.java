package dev.handled.server;

import dev.handled.http.ProblemRenderer;
import dev.handled.http.ProblemResponse;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.handler.codec.http.FullHttpResponse;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.function.Supplier;
import org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.http.HttpHeaders;
import reactor.netty.NettyPipeline;
import reactor.netty.channel.ChannelOperations;
import reactor.netty.http.server.HttpServerRequest;

/**
 * Adds a problem body to the empty responses with which Reactor Netty and Spring reject an HTTP/1 request that they
 * cannot parse.
 */
record NettyErrorCustomizer(Supplier<ProblemRenderer> renderer)
        implements WebServerFactoryCustomizer<NettyReactiveWebServerFactory> {

    @Override
    public void customize(NettyReactiveWebServerFactory factory) {
        factory.addServerCustomizers(server -> server.doOnChannelInit((observer, channel, address) -> {
            if (channel.pipeline().get(NettyPipeline.ReactiveBridge) != null) {
                channel.pipeline().addBefore(NettyPipeline.ReactiveBridge, "handled.refusals", new Report(renderer));
            }
        }));
    }

    private static final class Report extends ChannelOutboundHandlerAdapter {

        private final Supplier<ProblemRenderer> renderer;

        Report(Supplier<ProblemRenderer> renderer) {
            this.renderer = renderer;
        }

        @Override
        @SuppressWarnings("FutureReturnValueIgnored")
        public void write(ChannelHandlerContext context, Object message, ChannelPromise promise) {
            context.write(
                    message instanceof FullHttpResponse response
                                    && response.status().code() >= 400
                                    && !response.content().isReadable()
                                    && ChannelOperations.get(context.channel()) instanceof HttpServerRequest request
                                    && isUnreadable(request)
                            ? filled(response, request)
                            : message,
                    promise);
        }

        /** Whether the request could not be parsed. An empty response that a controller returned stays empty. */
        private static boolean isUnreadable(HttpServerRequest request) {
            if (request.getClass().getSimpleName().equals("FailedHttpServerRequest")) {
                return true;
            }
            try {
                return !new URI("http://host/" + request.uri()).isAbsolute();
            } catch (URISyntaxException refusedBySpring) {
                return request.uri().startsWith("/");
            }
        }

        private FullHttpResponse filled(FullHttpResponse empty, HttpServerRequest request) {
            String target = request.uri().equals("/bad-request") ? null : request.uri(); // Netty's placeholder
            ProblemResponse problem = RejectedRequest.of(
                            request.method().name(),
                            "https".equals(request.scheme()),
                            request.hostName() + ":" + request.hostPort(),
                            target,
                            request.requestHeaders()::get)
                    .answer(empty.status().code(), renderer.get());
            FullHttpResponse response = empty.replace(Unpooled.wrappedBuffer(problem.body()));
            empty.release();
            problem.addHeaders(response.headers()::set);
            response.headers()
                    .set(HttpHeaders.CONTENT_TYPE, problem.contentType().toString())
                    .setInt(HttpHeaders.CONTENT_LENGTH, problem.body().length)
                    .remove(HttpHeaders.TRANSFER_ENCODING);
            return response;
        }
    }
}
