/** Gives the failures of Spring AI's tools an error result, over MCP and in chats. It uses only the starter's public types. */
@NullMarked
package dev.handled.ai;

import org.jspecify.annotations.NullMarked;
