package lathe.driver.host;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs the steps that the toolexec client sends; src/launcher/toolexec.c gives the protocol.
 *
 * <p>The socket lies in a fresh folder that only its user can enter.
 */
public final class Server implements AutoCloseable {
  /** Generated Go nests deeply and the stages recurse. Only the pages in use take memory. */
  private static final long STACK_BYTES = 1L << 30;

  private static final int LONGEST_FOLDER = 70;

  private final Function<Step, Outcome> handler;
  private final Consumer<Step> afterReply;
  private final Path socket;
  private final ServerSocketChannel listener;
  private final ExecutorService workers = Executors.newCachedThreadPool(Server::newWorker);

  /** Starts to serve. {@code afterReply} is told of each step once its client has the outcome. */
  public Server(Function<Step, Outcome> handler, Consumer<Step> afterReply) throws IOException {
    this.handler = handler;
    this.afterReply = afterReply;
    socket = Files.createTempDirectory(temporaryFolder(), "lathe-").resolve("socket");
    listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    listener.bind(UnixDomainSocketAddress.of(socket), 1024);
    workers.execute(this::accept);
  }

  /** The path of a socket has at most 107 bytes, and go cannot quote every name. */
  private static Path temporaryFolder() {
    Path folder = Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    boolean fits = folder.toString().getBytes(StandardCharsets.UTF_8).length <= LONGEST_FOLDER;
    return fits && !folder.toString().contains("'") ? folder : Path.of("/tmp");
  }

  /** Returns an unstarted thread that is fit to run steps. */
  public static Thread newWorker(Runnable work) {
    return Thread.ofPlatform().name("step").daemon().stackSize(STACK_BYTES).unstarted(work);
  }

  public Path socket() {
    return socket;
  }

  /** Returns the value of go's {@code -toolexec} flag that leads to this server. */
  public String toolexec(Installation installation) {
    return quote(installation.toolexecClient()) + " " + quote(socket);
  }

  /** The go command splits at spaces outside quotes, and knows no escapes. */
  private static String quote(Path path) {
    String mark = path.toString().contains("'") ? "\"" : "'";
    return mark + path + mark;
  }

  private void accept() {
    try {
      while (true) {
        SocketChannel client = listener.accept();
        workers.execute(() -> answer(client));
      }
    } catch (IOException _) {
      // The server was closed.
    }
  }

  private void answer(SocketChannel client) {
    try (client) {
      Step step = decode(Channels.newInputStream(client).readAllBytes());
      Outcome outcome = handler.apply(step);
      var reply = Channels.newOutputStream(client);
      reply.write(outcome.status());
      reply.write(outcome.output().getBytes(StandardCharsets.UTF_8));
      afterReply.accept(step);
    } catch (IOException _) {
      // The client was interrupted, so nobody waits for the outcome.
    }
  }

  private static Step decode(byte[] request) throws IOException {
    List<String> words = List.of(new String(request, StandardCharsets.UTF_8).split("\0", -1));
    int tool = words.indexOf("") + 1;
    if (tool < 2 || tool >= words.size() - 1) {
      throw new IOException("truncated request");
    }
    var environment = new HashMap<String, String>();
    for (String entry : words.subList(1, tool - 1)) {
      int equals = entry.indexOf('=');
      if (equals > 0) {
        environment.put(entry.substring(0, equals), entry.substring(equals + 1));
      }
    }
    List<String> arguments = words.subList(tool + 1, words.size() - 1);
    return new Step(Path.of(words.getFirst()), environment, Path.of(words.get(tool)), arguments);
  }

  @Override
  public void close() throws IOException {
    listener.close();
    workers.shutdown();
    Files.deleteIfExists(socket);
    Files.deleteIfExists(socket.resolveSibling(""));
  }
}
