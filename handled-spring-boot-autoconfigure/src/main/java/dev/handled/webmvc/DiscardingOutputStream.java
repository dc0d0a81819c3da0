package dev.handled.webmvc;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;

/** Discards what is written after the problem has replaced the response. */
final class DiscardingOutputStream extends ServletOutputStream {

    @Override
    public void write(int b) {}

    @Override
    public void write(byte[] bytes, int offset, int length) {}

    @Override
    public boolean isReady() {
        return true;
    }

    @Override
    public void setWriteListener(WriteListener listener) {}
}
