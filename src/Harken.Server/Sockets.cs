using System.Net;
using System.Net.Sockets;

namespace Harken.Server;

internal static class Sockets
{
    /// <summary>Gives the address that was taken, or an error that names the option which asked for it.</summary>
    public static IPEndPoint Bind(Socket socket, IPEndPoint address, string option)
    {
        try
        {
            socket.Bind(address);
            return (IPEndPoint)socket.LocalEndPoint!;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw new HarkenException($"Cannot listen on {address}: {error.Message}. Give another {option}.", error);
        }
    }
}
