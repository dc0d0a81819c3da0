package dev.handled.bench;

import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.coyote.ActionCode;
import org.apache.coyote.ActionHook;
import org.apache.coyote.Adapter;
import org.apache.coyote.OutputBuffer;
import org.apache.coyote.Request;
import org.apache.coyote.Response;
import org.springframework.boot.tomcat.TomcatWebServer;

/**
 * Hands requests to a running Tomcat at the point where its HTTP parser does. The valves, the filter chain and the
 * dispatcher are the real ones, and only the socket is left out, whose noise would hide what is measured.
 */
final class SocketlessConnection implements OutputBuffer {

    private final Adapter tomcat;
    private final Request request = new Request();
    private final Response response = new Response();
    private long written;

    SocketlessConnection(TomcatWebServer server) throws ReflectiveOperationException {
        tomcat = server.getTomcat().getConnector().getProtocolHandler().getAdapter();
        request.setResponse(response);
        response.setOutputBuffer(this);
        Method setHook = Response.class.getDeclaredMethod("setHook", ActionHook.class);
        setHook.setAccessible(true);
        // Tomcat shows an error page only on a connection that is still usable.
        setHook.invoke(response, (ActionHook) (action, parameter) -> {
            if (action == ActionCode.IS_IO_ALLOWED) {
                ((AtomicBoolean) parameter).set(true);
            }
        });
    }

    /** Sends a GET, and fails unless the response has that status and a body. */
    long get(String path, int status) throws Exception {
        byte[] uri = path.getBytes(StandardCharsets.US_ASCII);
        request.setMethod("GET");
        request.requestURI().setBytes(uri, 0, uri.length);
        request.protocol().setString("HTTP/1.1");
        request.serverName().setString("127.0.0.1");
        request.remoteAddr().setString("127.0.0.1");
        request.getMimeHeaders().addValue("Accept").setString("application/json");
        written = 0;
        tomcat.service(request, response);
        if (response.getStatus() != status || written == 0) {
            throw new IllegalStateException(path + " gave " + response.getStatus() + " and " + written + " bytes");
        }
        request.recycle();
        response.recycle();
        return written;
    }

    @Override
    public int doWrite(ByteBuffer chunk) {
        int length = chunk.remaining();
        chunk.position(chunk.limit());
        written += length;
        return length;
    }

    @Override
    public long getBytesWritten() {
        return written;
    }
}
