// Replays the output of `shadowfield links trace.tcl --out loss.csv` in ns-3, and prints each link's received level.
#include "ns3/core-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/propagation-module.h"

#include <iostream>

using namespace ns3;

// The ids in the file must be the indices of the nodes, as those of an ns-2 trace are.
Ptr<MatrixPropagationLossModel> LoadLinks(const std::string& path, NodeContainer nodes, bool reciprocal)
{
    auto model = CreateObject<MatrixPropagationLossModel>();
    CsvReader csv(path);
    csv.FetchNextRow(); // time_s,a,b,distance_m,shadowing_db,loss_db
    while (csv.FetchNextRow())
    {
        double timeS, lossDb;
        uint32_t a, b;
        if (csv.IsBlankRow()) continue;
        NS_ABORT_MSG_UNLESS(csv.GetValue(0, timeS) && csv.GetValue(1, a) && csv.GetValue(2, b) && csv.GetValue(5, lossDb),
                            "Bad row " << csv.RowNumber());
        Simulator::Schedule(Seconds(timeS), &MatrixPropagationLossModel::SetLoss, model,
                            nodes.Get(a)->GetObject<MobilityModel>(), nodes.Get(b)->GetObject<MobilityModel>(), lossDb, reciprocal);
    }
    return model;
}

// Arguments: trace.tcl loss.csv nodes seconds
int main(int, char** argv)
{
    NodeContainer nodes;
    nodes.Create(std::stoi(argv[3]));
    Ns2MobilityHelper(argv[1]).Install();
    auto loss = LoadLinks(argv[2], nodes, true); // Give this to your channel's SetPropagationLossModel.

    Simulator::Schedule(Seconds(std::stod(argv[4])), [&] {
        std::cout.precision(12);
        for (uint32_t a = 0; a < nodes.GetN(); a++)
            for (uint32_t b = 0; b < a; b++)
            {
                auto from = nodes.Get(a)->GetObject<MobilityModel>(), to = nodes.Get(b)->GetObject<MobilityModel>();
                std::cout << a << " " << b << " " << from->GetDistanceFrom(to) << " " << loss->CalcRxPower(0, from, to) << "\n";
            }
    });
    Simulator::Run();
    Simulator::Destroy();
}
