package lathe.driver.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import lathe.driver.host.Digest;
import lathe.driver.host.Json;
import lathe.driver.host.Refusal;

/**
 * A running {@code GOCACHEPROG}, spoken to as {@code go doc cmd/go/internal/cacheprog} describes.
 * Any number of requests may be under way at once.
 */
final class CacheProgram implements AutoCloseable {
  private final Process process;
  private final OutputStream requests;
  private final Reader responses;
  private final List<String> commands;
  private final AtomicLong lastId = new AtomicLong();
  private final Map<String, CompletableFuture<Json>> waiting = new ConcurrentHashMap<>();

  /** Fails once no more responses can come. */
  private final CompletableFuture<Json> end = new CompletableFuture<>();

  CacheProgram(ProcessBuilder command) throws IOException {
    process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    requests = process.getOutputStream();
    responses = process.inputReader(UTF_8);
    commands = readResponse().get("KnownCommands").elements().stream().map(Json::text).toList();
    Thread.ofPlatform().name("cache program").daemon().start(this::deliverResponses);
  }

  Optional<byte[]> get(String key) throws IOException {
    if (!commands.contains("get")) {
      return Optional.empty();
    }
    Json response = send("get", member("ActionID", actionId(key)), new byte[0]);
    String file = response.get("DiskPath").text();
    // As for the go command, a lookup that fails is a miss.
    if (response.get("Miss").text().equals("true") || !Files.isRegularFile(Path.of(file))) {
      return Optional.empty();
    }
    return Optional.of(Files.readAllBytes(Path.of(file)));
  }

  void put(String key, byte[] body) throws IOException {
    if (commands.contains("put")) {
      String members = member("ActionID", actionId(key)) + member("OutputID", Digest.sha256(body));
      String error = send("put", members + ",\"BodySize\":" + body.length, body).get("Err").text();
      if (!error.isEmpty()) {
        throw new IOException(error);
      }
    }
  }

  private static byte[] actionId(String key) {
    return Digest.sha256(("lathe object " + key).getBytes(UTF_8));
  }

  private static String member(String name, byte[] value) {
    return ",\"" + name + "\":\"" + Base64.getEncoder().encodeToString(value) + "\"";
  }

  private Json send(String command, String members, byte[] body) throws IOException {
    String id = Long.toString(lastId.incrementAndGet());
    var response = new CompletableFuture<Json>();
    waiting.put(id, response);
    synchronized (requests) {
      String request = "{\"ID\":" + id + ",\"Command\":\"" + command + "\"" + members + "}\n";
      requests.write(request.getBytes(UTF_8));
      if (body.length > 0) {
        requests.write('"');
        requests.write(Base64.getEncoder().encode(body));
        requests.write("\"\n".getBytes(UTF_8));
      }
      requests.flush();
    }
    try {
      return response.applyToEither(end, json -> json).join();
    } catch (CompletionException e) {
      throw new IOException(Refusal.describe(requireNonNullElse(e.getCause(), e)), e);
    }
  }

  private void deliverResponses() {
    try {
      while (true) {
        Json response = readResponse();
        CompletableFuture<Json> request = waiting.remove(response.get("ID").text());
        if (request == null) {
          throw new IOException("it answered a request that was not made");
        }
        request.complete(response);
      }
    } catch (IOException | Refusal e) {
      end.completeExceptionally(e);
    }
  }

  /** Reads one object, which need not be one line. */
  private Json readResponse() throws IOException {
    var text = new StringBuilder();
    int depth = 0;
    boolean quoted = false;
    boolean escaped = false;
    for (int c = responses.read(); c >= 0; c = responses.read()) {
      text.append((char) c);
      if (quoted) {
        quoted = escaped || c != '"';
        escaped = !escaped && c == '\\';
      } else if (c == '"') {
        quoted = true;
      } else if (c == '{') {
        depth++;
      } else if (c == '}' && --depth == 0) {
        return Json.parse(text.toString(), "its response");
      }
    }
    throw new IOException("it ended unexpectedly");
  }

  /** Returns when the program has ended, and so has finished any uploads that it put off. */
  @Override
  public void close() {
    try (requests) {
      if (commands.contains("close")) {
        send("close", "", new byte[0]);
      }
    } catch (IOException _) {
      // A program may end without an answer.
    }
    process.onExit().join();
  }

  void kill() {
    process.destroyForcibly();
  }
}
