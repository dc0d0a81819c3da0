package dev.handled.webmvc;

import dev.handled.internal.text.ErrorEvent;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;

/** The output of an event stream, which knows whether its last event is complete. */
final class EventStream extends ServletOutputStream {

    private final ServletOutputStream out;
    private final ErrorEvent event;

    /** The line breaks at the end of what was written. Two end an event. */
    private volatile int lineBreaks = 2;

    private volatile boolean ended;

    EventStream(ServletOutputStream out, ErrorEvent event) {
        this.out = out;
        this.event = event;
    }

    boolean isBetweenEvents() {
        return lineBreaks >= 2;
    }

    /** Whatever the application sends afterwards is dropped. */
    void endWith(byte[] problem) throws IOException {
        if (!ended) {
            ended = true;
            out.write(event.with(problem));
            out.flush();
        }
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (!ended) {
            out.write(bytes, offset, length);
            int count = lineBreaks;
            for (int i = Math.max(offset, offset + length - 4); i < offset + length; i++) {
                count = bytes[i] == '\n' ? Math.min(count + 1, 2) : bytes[i] == '\r' ? count : 0;
            }
            lineBreaks = count;
        }
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    @Override
    public void close() throws IOException {
        out.close();
    }

    @Override
    public boolean isReady() {
        return out.isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        out.setWriteListener(listener);
    }
}
